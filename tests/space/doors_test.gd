extends "res://tests/judge/judge_case.gd"
## Doors that are mission nodes, and links inside rooms.

const Walker := preload("../navigation/walker.gd")
const Workshop := preload("workshop.gd")
const RING := "1:entrance => 2:normal => 3:%s => 4:normal => 5:goal, 1 => 6:normal => 4"


func test_a_door_has_its_kind_its_node_and_its_direction():
	var generator := generator_of(Rig.STARTER, RING % "one_way")
	var level := generator.generate(1)
	var door := _door_of(level)
	check_eq([door.kind, level.mission.get_symbol(door.mission_node)], ["one_way", "one_way"])
	check_eq(level.get_room_of_node(door.mission_node), null)
	var parent := level.mission.get_parents(door.mission_node)[0]
	check_eq(door.rooms[0], level.get_room_of_node(parent).id)
	var loaded := generator.load_level(level.to_json())
	check_eq(_door_of(loaded).kind, "one_way")


func test_a_door_takes_the_scene_of_its_symbol_before_that_of_its_kind():
	var generator := generator_of(Rig.STARTER, RING % "hidden")
	var scenes: Dictionary = generator.get_node("SpaceBuilder").door_scenes
	check_eq(_door_of(generator.generate(1)).instance.scene_file_path.get_file(), "secret.tscn")
	scenes.hidden = scenes.shortcut
	check_eq(_door_of(generator.generate(1)).instance.scene_file_path.get_file(), "shortcut.tscn")
	var plain := generator.level.get_doors().filter(func(door): return door.mission_node < 0)
	check(plain.all(func(door): return door.instance == null and door.kind == "two_way"))


func test_navigation_passes_a_one_way_door_in_one_direction():
	var generator := generator_of(Rig.STARTER, "1:entrance => 2:one_way => 3:goal")
	generator.get_node("SpaceBuilder").build_navigation = true
	var level := generator.generate(1)
	var walker: Walker = keep(Walker.new())
	check(await walker.await_map(level), "the map has the mesh")
	var ends := [level.get_start_position(), level.get_spawns("goal")[0].transform.origin]
	for side in 2:
		walker.global_position = ends[side]
		var gap: float = walker.path_to(ends[1 - side])[-1].distance_to(ends[1 - side])
		check_eq(gap < 0.5, side == 0)


func test_the_judge_finds_a_door_that_traps_the_player():
	var generator := generator_of(Rig.STARTER, "1:entrance => 2:one_way => 3:treasure, 1 => 4:goal")
	generator.get_node("MissionGrammar").grammar.data.allow_softlocks = true
	expect_warning("softlocks")
	generator.generate(1)
	var faults := await Judge.new().faults(generator)
	check(faults.size() == 1 and faults[0].begins_with("trapped"), str(faults))


func test_the_judge_finds_a_door_whose_scene_does_not_close_it():
	var generator := generator_of(Rig.STARTER, "1:entrance => 2:one_way => 3:goal")
	var door := _door_of(generator.generate(1))
	check_eq(await Judge.new().faults(generator), [])
	door.instance.position.y += 20
	check("bypass: the one_way door" in str(await Judge.new().faults(generator)))


func test_a_lift_leads_both_ways():
	var generator := _with_shaft("1:entrance => 2:shaft => 3:key, 1 => 4:locked => 5:goal", true)
	generator.generate(1)
	check_eq(await Judge.new().faults(generator), [])


func test_a_drop_is_entered_from_above_and_holds_its_spawns_below():
	var generator := _with_shaft("1:entrance => 2:key => 3:locked => 4:goal", false, ["key"])
	for level_seed in 3:
		var level := generator.generate(level_seed)
		var depth := level.get_start_position().y - level.get_spawns("key")[0].transform.origin.y
		check(is_equal_approx(depth, 3.0), "the key lies %f m down" % depth)
		check_eq(await Judge.new().faults(generator), [])


func test_a_drop_that_would_trap_the_player_is_refused():
	for mission in [
		"1:entrance => 2:shaft => 3:normal, 1 => 4:goal",
		"1:entrance => 2:shaft => 3:locked => 4:goal, 1 => 5:key"
	]:
		var generator := _with_shaft(mission, false)
		expect_error("drops down in")
		check_eq(generator.generate(1), null)


func test_a_drop_among_other_rooms_is_used_only_where_it_does_no_harm():
	var mission := "1:entrance => 2:normal => 3:normal => 4:goal, 1 => 5:normal => 6:normal"
	var generator := _with_shaft(mission, false, ["normal"])
	var depths := {}
	for level_seed in 20:
		var level := generator.generate(level_seed)
		for room in level.get_rooms().filter(func(it): return it.instance != null):
			depths[level.get_solution_route().find(room.id)] = true
	check(depths.size() > 0 and -1 not in depths, str(depths))


func _door_of(level: GeneratedLevel) -> GeneratedDoor:
	return level.get_doors().filter(func(door): return door.mission_node >= 0)[0]


## A kit of halls, and a shaft whose north doorway is on a ledge one cell up.
func _with_shaft(mission: String, is_two_way: bool, symbols := ["shaft"]) -> UndercroftGenerator:
	var workshop := Workshop.new()
	var hall := workshop.room()
	hall.symbols += PackedStringArray([] if "key" in symbols else ["key"])
	var shaft := workshop.room(5, 0, Vector3i(1, 2, 1))
	shaft.symbols = symbols
	for title in ["West", "East"]:
		shaft.get_node(title).free()
	for title in ["North", "South"]:
		shaft.get_node(title).size = Vector3i.ONE
	for x in 5:
		shaft.get_node("Floor").set_cell_item(Vector3i(x, 1, 0), Workshop.FLOOR)
	shaft.get_node("North").position.y += 3
	var link := NavigationLink3D.new()
	link.bidirectional = is_two_way
	link.start_position = Vector3(5, 4.75, 1)
	link.end_position = Vector3(5, 1.75, 3)
	shaft.add_child(link)
	return generator_of([Rig.pack(hall), Rig.pack(shaft)], mission)
