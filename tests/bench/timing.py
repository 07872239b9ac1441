"""Times Scarp and its peers. Every figure is the best of several runs, in seconds."""
import json
import math
import os
import re
import resource
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCARP = ROOT / "build" / "scarp"
REPEATS = 40  # Enough for short work to outlast a burst of load from elsewhere on a shared machine.
CORES = len(os.sched_getaffinity(0))
START = Path.cwd()

# Dropping each result before the next run lets Scarp reuse its buffer, as the peers reuse theirs.
REPEATING = """{setup}
for _ = 1, {repeats} do
  local start = os.clock()
  local result = {work}
  print(os.clock() - start)
  result:size()
  result = nil
  collectgarbage()
end
return scarp.new(2)
"""

WATCHER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Failure(Exception):
    """A program failed."""


def peer_path(variable):
    """The file that an environment variable names, or None."""
    return str(START / os.environ[variable]) if os.environ.get(variable) else None


def processor_time():
    """Of this process and of the children that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best(work, repeats=REPEATS, clock=processor_time):
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def run(*command, env=None):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=env)
    if done.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done


def build(recipe, *arguments):
    Path("bench.lua").write_text(recipe)
    return run(SCARP, "build", "bench.lua", *arguments)


def operations():
    return json.loads(run(SCARP, "ops", "--json").stdout)


def lua(setup, work, repeats=REPEATS, threads=1):
    """The processor time of a Lua expression that gives a map."""
    done = build(REPEATING.format(setup=setup, work=work, repeats=repeats), "--threads", threads)
    return min(map(float, done.stdout.split()))


def step(setup, work, threads, repeats=REPEATS):
    """The time on the clock of the one operation that `work` calls, as --profile gives it."""
    done = build(REPEATING.format(setup=setup, work=work, repeats=repeats), "--threads", threads, "--profile")
    name, line = re.search(r":(\w+)", work)[1], setup.count("\n") + 4
    return min(map(float, re.findall(rf"([\d.]+) ms +{name} +\S*bench\.lua:{line}\b", done.stderr))) / 1000


def peak_memory(*arguments):
    """The most bytes that a Scarp command ever held in memory. A child's peak starts at its parent's size, so a small
    process stands between."""
    return 1024 * int(run(sys.executable, "-Sc", WATCHER, SCARP, *arguments).stdout.split()[-1])


def figure(number):
    """Three digits at most, without an exponent."""
    return f"{number:.{max(0, 2 - math.floor(math.log10(number)))}f}" if number > 0 else "0"


def duration(seconds):
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(seconds * 1000)} ms"
