"""The pages of the manual, and the examples on them."""
import re
from collections import namedtuple

from support import program

PAGES = [program.ROOT / "README.md", *sorted((program.ROOT / "docs").glob("*.md"))]

# `file` is the source file that the paragraph before the block names last, if any.
Block = namedtuple("Block", "language text file")


def blocks(page, *languages):
    """The page's fenced blocks in these languages, or all of them."""
    parts = re.split(r"^ *```(\w*)\n(.*?)^ *```", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    found = []
    for before, language, text in zip(parts[::3], parts[1::3], parts[2::3]):
        files = re.findall(r"`([\w/]+\.(?:lua|c))`", before.strip().split("\n\n")[-1])
        found.append(Block(language, text, files[-1] if files else None))
    return [block for block in found if block.language in languages or not languages]


def lua_examples():
    """By names such as "tutorial-2". A fragment may take `land` as given."""
    given = "local land = scarp.new{ size = 65, extent = 4000 }:noise():biome()\n"
    return {f"{page.stem}-{number + 1}": given * is_fragment(block.text) + block.text
            for page in PAGES for number, block in enumerate(blocks(page, "lua"))}


def is_fragment(text):
    return "land:" in text and "local land" not in text


def shrunk(recipe, samples, extent=12000):
    """The recipe with at most that many samples a side, and at most that extent."""
    recipe = re.sub(r"(?<=extent = )\d+", lambda length: str(min(int(length[0]), extent)), recipe)
    return re.sub(r"(scarp\.(?:new|world)\{[^{}]*?size = )(\d+)",
                  lambda size: size[1] + str(min(int(size[2]), samples)), recipe)


def links(page):
    """The file and the anchor of each link that stays within the project."""
    parts = [link.partition("#") for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text()) if "://" not in link]
    return [(page.parent / file if file else page, anchor) for file, _, anchor in parts]
