extends "res://tests/test_case.gd"

const Names := preload("names.gd")
const Record := preload("record.gd")


func test_every_released_name_still_works():
	var released: Dictionary = Record.read("names.json")
	check(released.size() > 300, "the list is whole")
	for line: String in Names.breaks(released, Names.current()):
		check(false, line)


func test_every_released_file_is_still_shipped():
	var shipped := Names.files()
	check_eq(Record.read("paths.json").filter(func(path): return path not in shipped), [])


func test_a_break_is_told_from_an_addition():
	var call := {"takes": ["int", "String"], "defaults": 1, "returns": "Node3D"}
	var changes := [
		[{"takes": ["int", "String", "bool"], "defaults": 2}, 0],
		[{"defaults": 2, "returns": "GridMap"}, 0],
		[{"takes": ["int", "String", "bool"]}, 1],
		[{"takes": ["float", "String"]}, 1],
		[{"takes": ["int"], "defaults": 0}, 1],
		[{"defaults": 0}, 1],
		[{"returns": "Node"}, 1],
	]
	for change: Array in changes:
		var now := {"A.b()": call.merged(change[0], true), "A.c": {"type": "int"}}
		check_eq(Names.breaks({"A.b()": call}, now).size(), change[1], str(change[0]))
	check_eq(Names.breaks({"A.b()": call}, {}), ["A.b() is gone"])
	var read_only := {"A.c": {"type": "int"}}
	check_eq(Names.breaks({"A.c": {"type": "int", "writable": true}}, read_only).size(), 1)
