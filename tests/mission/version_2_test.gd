extends "res://tests/test_case.gd"
## A grammar of format version 2 must open in every later release. Never change its file.

const Rig := preload("../space/rig.gd")


func test_a_drawn_map_with_doors_and_a_rule_builds():
	var level: GeneratedLevel = keep(Rig.generator("version_2")).generate(1)
	var room_of := func(title): return level.get_room_of_node(level.mission.find_room(title))
	var symbols := ["porch", "hall", "crypt", "tomb"].map(func(it): return room_of.call(it).symbol)
	check_eq(symbols, ["entrance", "normal", "key", "goal"])
	check_eq(level.get_doors().filter(func(door): return door.kind == "one_way").size(), 1)
	check_eq(level.get_spawns("lock").map(func(lock): return lock.spends), [true])
	check_eq(level.get_rooms().filter(func(room): return room.node >= 0).size(), 6)
