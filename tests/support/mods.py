"""Small mods for the tests."""
import subprocess

from support import program


def add_mod(name, amount):
    """The Lua text of an operation that adds a number."""
    return f"scarp.define{{ name = '{name}', run = function(map) return map + {amount} end }}"


def c_source(body, options=""):
    """The C text of an operation named `probe`."""
    return f"""#include <scarp_mod.h>
        static bool run(const ScarpCall *call) {{ {body} }}
        static const ScarpOption options[] = {{ {options} {{0}} }};
        static const ScarpOperation operations[] = {{ {{"probe", "Probes.", options, false, run}}, {{0}} }};
        SCARP_MOD(operations);"""


def build_c_mod(scarp, name, source):
    """Compiles a mod into mods/, as the manual says to, and returns its path."""
    library = scarp.folder / f"mods/{name}.so"
    library.parent.mkdir(exist_ok=True)
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-I{program.ROOT}/bindings/include", "-o", library,
                    scarp.write(f"{name}.c", source)], check=True)
    return library
