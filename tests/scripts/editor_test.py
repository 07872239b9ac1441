"""The editor definitions of `scarp new`, in the real Lua language server."""
import json
import shutil
import subprocess
import threading

import pytest

from support import manual, program

SERVER = shutil.which("lua-language-server")
pytestmark = [pytest.mark.skipif(not SERVER, reason="lua-language-server is not installed"), pytest.mark.release_only]

START = 'local map = require("scarp").new(33, 65)\n'
RIGHT = START + """
print((2 * map):blur(3), (1 - map):blur{ 3 }, map:scale(0, 1, { mask = map }), map:erode{ keep = "wear" })
print(scarp.load{ "a.hgt", "b.hgt", window = { 1, 2, 3, 4 } }, scarp.water(0))
print(map:ridge{ { 1, 2 }, { 3, 4 }, width = 3 }, map:ridge{ { { 1, 2 }, { 3, 4 } }, 300 })
local line = map:lines("river")[1]
print(map:road{ points = line }, line[1][3] + line[1].width, line[1].bridge)
print(map:with_objects{ map:objects("pine"), model = "rock" }, map:with_objects{ { x = 1, z = 2 } })
for _, name in ipairs(map:carries().data) do print(map:data(name), map:carries().layers.road) end
print(map:outcrops{ depth = 2 })
"""
WRONG = [
    "print(map:nosie())",
    "print((map + 1):noise():nosie())",
    "print(map:noise{ wavelenght = 3 })",
    "print(map:ridge{ pionts = { { 1, 2 } } })",
    'print(map:paint{ { colour = "#fff" } })',
    'print(map:biome("alpine", { sealevel = 1 }))',
    "print(map:outcrops{ dept = 2 })",
    "scarp.sun{ azimut = 3 }",
    'scarp.param("a", 1, { mni = 0 })',
    'scarp.define{ name = "a", run = function(land) return land end, randon = true }',
    'print(map:noise{ wavelength = "3" })',
    'print(map:noise{ fractal = "ridgd" })',
    'print(map:erode{ keep = { "waer" } })',
    'print(map:biome("alpin"))',
    "print(map:blur{ mask = 4 })",
    'print(map:get("a", 1))',
    "map:blur(3)",
]


@pytest.fixture
def project(scarp):
    scarp.run("new", "project", "--mods", program.ROOT / "scripts/mods")
    return scarp.folder / "project"


def server_command(project, *arguments):
    return [SERVER, f"--logpath={project.parent}/log", f"--metapath={project.parent}/meta", *arguments]


def test_right_code_passes_and_each_mistake_is_marked(project):
    for folder in "recipes", "mods", "lib":
        shutil.copytree(program.ROOT / "scripts" / folder, project / folder)
    for name, text in {**manual.lua_examples(), "right": RIGHT, "wrong": START + "\n".join(WRONG)}.items():
        (project / f"{name}.lua").write_text(text)
    report = project.parent / "report.json"
    subprocess.run(server_command(project, f"--check={project}", "--checklevel=Hint", "--check_format=json",
                                  f"--check_out_path={report}"), capture_output=True, timeout=program.PATIENCE)
    found = json.loads(report.read_text())
    marked = found.pop((project / "wrong.lua").as_uri())
    assert [f"{uri}: {mark['range']} {mark['message']}" for uri in found for mark in found[uri]] == []
    assert {WRONG[mark["range"]["start"]["line"] - 1] for mark in marked} == set(WRONG)


class Editor:
    """Speaks the language server protocol."""

    def __init__(self, server):
        self.server = server

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait_for(self, accept):
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message = json.loads(self.server.stdout.read(length + 2))
            if accept(message):
                return message

    def ask(self, method, params):
        self.send(id=method, method=method, params=params)
        return self.wait_for(lambda message: message.get("id") == method)["result"]


@pytest.fixture
def editor(project):
    server = subprocess.Popen(server_command(project), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    watchdog = threading.Timer(program.PATIENCE, server.kill)
    watchdog.start()
    yield Editor(server)
    watchdog.cancel()
    server.kill()
    server.wait()


def test_operations_options_and_choices_complete_with_their_help(project, editor):
    lines = [START, "A = map:noise{}:ero;\n", "B = map:erode{ sea_level = 0,  }\n", "C = map:noise{ fractal =  }\n"]
    document = {"uri": (project / "typed.lua").as_uri()}
    editor.ask("initialize", {"rootUri": project.as_uri(), "capabilities": {}})
    editor.send(method="initialized", params={})
    editor.send(method="textDocument/didOpen", params={"textDocument": {**document, "text": "".join(lines)}})
    editor.wait_for(lambda message: message.get("params", {}).get("uri") == document["uri"])

    def ask(what, line, before):
        position = {"line": line, "character": lines[line].index(before) + len(before)}
        return editor.ask(f"textDocument/{what}", {"textDocument": document, "position": position})

    def offers(line, before):
        return {item["label"].partition("(")[0].rstrip("?") for item in ask("completion", line, before)["items"]}

    assert "erode" in offers(1, ":ero")
    assert {"strength", "keep", "mask"} <= offers(2, "0, ") and "wavelength" not in offers(2, "0, ")
    assert {'"fbm"', '"ridged"'} <= offers(3, "fractal = ")
    assert "Adds fractal noise" in ask("hover", 1, ":no")["contents"]["value"]
    assert "Ground at or below this is sea" in ask("hover", 2, "sea_")["contents"]["value"]
