@tool
extends Node
## The base of every test script. Each `test_*` method runs on a fresh instance, in the tree.
##
## The verdict is not reached here: `cargo xtask test` reads the `@@` lines together with
## everything that Godot logs.

var _checks := 0
var _kept: Array = []


## Fails the test unless `ok`. Returns `ok`, so that a test can stop early.
func check(ok: bool, message := "check failed") -> bool:
	_checks += 1
	if not ok:
		tell("fail", message)
	return ok


## Fails the test unless the two are equal.
func check_eq(got: Variant, want: Variant, message := "") -> bool:
	if _comparable(got, want) and got == want:
		return check(true)
	var shown := [message, var_to_str(got).left(600), var_to_str(want).left(600)]
	return check(false, ("%s\n got: %s\nwant: %s" % shown).strip_edges(true, false))


## From here to the end of the test, errors that hold `part` are allowed, and one is required.
func expect_error(part: String) -> void:
	_checks += 1
	tell("error", part)


## As `expect_error`, for a warning.
func expect_warning(part: String) -> void:
	_checks += 1
	tell("warning", part)


## Adds `node` to the tree and frees it after the test.
func keep(node: Node) -> Variant:
	_kept.append(node)
	if node.get_parent() == null:
		add_child(node)
	return node


## Writes to the error stream, so that the line keeps its place among the logged errors.
static func tell(word: String, text := "") -> void:
	printerr("@@%s %s" % [word, text.replace("\n", "\\n")])


func _finish() -> void:
	if _checks == 0:
		tell("fail", "the test checked nothing")
	for node: Variant in _kept:
		if is_instance_valid(node):
			node.free()


## `==` between unrelated types is a script error, which would hide both values.
func _comparable(a: Variant, b: Variant) -> bool:
	for family: Array in [[TYPE_INT, TYPE_FLOAT], [TYPE_STRING, TYPE_STRING_NAME]]:
		if typeof(a) in family and typeof(b) in family:
			return true
	return typeof(a) == typeof(b) or a == null or b == null
