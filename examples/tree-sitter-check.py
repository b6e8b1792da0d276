"""Parses a Rust file with tree-sitter, which is a library, and prints its errors as FILE:LINE:COL: error: TEXT."""
import sys

import tree_sitter
import tree_sitter_rust


def errors_in(node):
    """The innermost come first: an outer error can begin long before the code that causes it."""
    for child in node.children:
        if child.has_error:
            yield from errors_in(child)
    if node.is_error or node.is_missing:
        yield node


if sys.argv[1] == "--version":
    from importlib.metadata import version

    print(f"tree-sitter-rust {version('tree-sitter-rust')}, tree-sitter {version('tree-sitter')}")
    sys.exit()

path = sys.argv[1]
with open(path, "rb") as file:
    tree = tree_sitter.Parser(tree_sitter.Language(tree_sitter_rust.language())).parse(file.read())
for error in errors_in(tree.root_node):
    row, column = error.start_point
    text = f"missing `{error.type}`" if error.is_missing else "syntax error"
    print(f"{path}:{row + 1}:{column + 1}: error: {text}")
sys.exit(tree.root_node.has_error)
