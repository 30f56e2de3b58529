extends RefCounted
## The examples of the manual, as they stand in its pages.


static func blocks(page: String, language: String) -> Array:
	var text := FileAccess.get_file_as_string(OS.get_environment("UNDERCROFT_DOCS").path_join(page))
	var pieces := Array(text.split("```" + language)).slice(1)
	return pieces.map(func(piece): return piece.get_slice("```", 0))


## A node with one of a page's scripts. Tests cannot write into the project, so its files move.
static func instance(page: String, index: int) -> Node:
	var script := GDScript.new()
	script.source_code = blocks(page, "gdscript")[index].replace("res://vault", "user://vault")
	script.reload()
	return script.new()
