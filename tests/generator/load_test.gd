extends "res://tests/test_case.gd"

const Rig := preload("../space/rig.gd")
const Workshop := preload("../space/workshop.gd")


func test_a_loaded_level_equals_the_generated_one_with_no_search():
	var loader: UndercroftGenerator = keep(Rig.generator())
	# Neither could make any level.
	loader.get_node("MissionGrammar").grammar = Rig.json({})
	loader.get_node("SpaceBuilder").bounds = AABB(Vector3.ZERO, Vector3.ONE)
	for grammar in Rig.ALL_SHIPPED + ["spends", "inhibit", "deferred"]:
		var generator: UndercroftGenerator = keep(Rig.generator(grammar))
		var saved := generator.generate(9007199254740993).to_json()
		check_eq(loader.load_level(saved).seed, 9007199254740993)
		check_eq(Rig.snapshot(loader), Rig.snapshot(generator))
		generator.clear()


func test_a_level_survives_a_game_s_own_save_file():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var saved := generator.generate(1).to_json()
	var data: Dictionary = JSON.parse_string(saved)
	data.gold = 12.5
	var text := "\ufeff" + JSON.stringify(data, "\t").replace("\n", "\r\n") + "\r\n"
	check_eq(generator.load_level(text).to_json(), saved)


func test_an_edited_level_loads_with_a_warning():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var saved := generator.generate(1).to_json().replace('"enemy"', '"trap"')
	expect_warning("does not match its hash")
	check_eq(generator.load_level(saved).get_spawns("enemy"), [])


func test_each_bad_file_is_named_and_the_previous_level_stays():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var saved := generator.generate(1).to_json()
	var before := Rig.snapshot(generator)
	var moved: Dictionary = JSON.parse_string(saved)
	moved.rooms[1].cell[0] += 1
	var lost: Dictionary = JSON.parse_string(saved)
	lost.rooms[0].scene = "res://gone.tscn"
	var files := {
		"is empty": "",
		"UTF-8": "\ufffd\ufffd{",
		"given a path": "user://level.json",
		"line 1 column": saved.left(500),
		'no valid "version"': "[]",
		"format version 3": saved.replace('"version":1', '"version":3'),
		"rooms[0].turns": saved.replace('"turns":', '"turns":1'),
		'"res://gone.tscn", which is not in': JSON.stringify(lost),
		"damaged, or the roles": JSON.stringify(moved),
	}
	for fault: String in files:
		expect_error(fault)
		check_eq(generator.load_level(files[fault]), null)
		check(fault in generator.last_error, generator.last_error)
	check_eq(Rig.snapshot(generator), before)


func test_harmless_changes_leave_the_text_as_it_was():
	var shop := Workshop.new()
	var saved: String = keep(Workshop.generator([shop.room()])).generate(1).to_json()
	# As after exporting the library again, every id is another.
	shop.library = shop.make_library(["floor", "wall", "block", "prop"], 10)
	var room := shop.room()
	room.weight = 5
	room.add_child(OmniLight3D.new())
	check_eq(keep(Workshop.generator([room])).load_level(saved).to_json(), saved)


func test_a_version_1_level_loads_for_good():
	var saved := FileAccess.get_file_as_string("res://tests/generator/level_v1.json")
	var level: GeneratedLevel = keep(Workshop.generator([Workshop.new().room()])).load_level(saved)
	check_eq([level.seed, level.get_rooms().size(), level.get_spawns().size()], [1, 6, 2])
