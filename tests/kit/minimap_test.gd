extends "res://tests/test_case.gd"

var generator
var walker
var map


func test_rooms_are_discovered_as_the_player_enters_them():
	var level = _start()
	var found = []
	map.room_discovered.connect(func(room): found.append(room.id))
	await _go(level.get_start_position())
	await _go(level.get_spawns("goal")[0].transform.origin)
	await _go(level.get_start_position())
	check_eq(found, [level.get_start_room().id, level.get_goal_room().id])
	check_eq(Array(map.discovered_rooms), found)


func test_the_storey_follows_the_player_unless_told_not_to():
	var level = _start()
	for attempt in 50:
		if map.get_storeys().size() < 2:
			level = generator.generate(attempt)
	check(map.get_storeys().size() > 1)
	for door in level.get_doors():
		await _go(level.cell_to_world(door.cells[0]))
		check_eq(map.storey, door.cells[0].y)
		check(map.storey in map.get_storeys())
	map.follow_storey = false
	map.storey = 99
	await _go(level.get_start_position())
	check_eq(map.storey, 99)


func test_a_moved_and_turned_level_maps_cell_for_cell():
	_start()
	generator.transform = Transform3D(Basis(Vector3.UP, 0.7), Vector3(40, -9, 15))
	var level = generator.generate(2)
	await _go(level.get_start_position())
	var start = level.world_to_cell(level.get_start_position())
	for door in level.get_doors():
		var offset = door.cells[0] - start
		var want = map.size / 2 + Vector2(offset.x, offset.z) * map.cell_pixels
		check(map.world_to_map(level.cell_to_world(door.cells[0])).distance_to(want) < 0.01)


func test_with_no_scale_the_whole_level_fits():
	var level = _start()
	map.cell_pixels = 0
	map.reveal_all = true
	await _go(level.get_start_position())
	var drawn = Rect2(map.size / 2, Vector2.ZERO)
	for room in level.get_rooms():
		for cell in room.get_walkable_cells():
			drawn = drawn.expand(map.world_to_map(level.cell_to_world(cell)))
	check(Rect2(Vector2.ZERO, map.size).encloses(drawn))
	check(drawn.size.x > map.size.x * 0.8 or drawn.size.y > map.size.y * 0.8, "fills the control")


func test_a_new_level_starts_undiscovered_and_a_saved_map_comes_back():
	var level = _start()
	generator.player = null
	map.discover(2)
	map.discover(4)
	var saved = [level.to_json(), map.discovered_rooms]
	generator.generate(5)
	check_eq(map.discovered_rooms, PackedInt32Array())
	generator.load_level(saved[0])
	map.discovered_rooms = saved[1]
	await _go(Vector3.ZERO)
	check_eq(map.discovered_rooms, PackedInt32Array([2, 4]))


func test_it_outlives_its_player_its_level_and_its_generator():
	await _go(_start().get_start_position())
	walker.free()
	await _go(Vector3.ZERO)
	generator.clear()
	await _go(Vector3.ZERO)
	check_eq(map.get_storeys(), PackedInt32Array())
	generator.generate(1)
	map.reveal_all = true
	await _go(Vector3.ZERO)
	generator.free()
	map.queue_redraw()
	await _go(Vector3.ZERO)
	check(map.get_storeys().size() > 0)


func test_a_door_has_the_color_of_its_kind_until_it_is_opened():
	_start()
	var grammar := MissionGrammar.new()
	grammar.grammar = load("res://addons/undercroft/grammars/cycles.json")
	generator.add_child(grammar)
	var colors := {}
	for level_seed in 10:
		for door in generator.generate(level_seed).get_doors():
			map.get_storeys()
			var before = map._door_color(door)
			map.mark_opened(door.id)
			if door.mission_node >= 0:
				colors[door.kind] = [before, map._door_color(door)]
	check_eq(colors.two_way, [map.lock_color, map.door_color])
	check_eq(colors.one_way, [map.one_way_color, map.one_way_color])
	check_eq(colors.shortcut, [map.one_way_color, map.door_color])
	check_eq(colors.secret, [Color.TRANSPARENT, map.secret_color])


func test_an_unknown_room_is_an_error():
	_start()
	expect_error("the level has no room 9999")
	map.discover(9999)
	check_eq(map.discovered_rooms, PackedInt32Array())


func _start():
	generator = UndercroftGenerator.new()
	generator.generate_on_ready = false
	keep(generator)
	walker = keep(Node3D.new())
	generator.player = walker
	map = keep(UndercroftMinimap.new())
	map.size = Vector2(300, 200)
	map.generator = generator
	return generator.generate(1)


func _go(point):
	if is_instance_valid(walker):
		walker.global_position = point
	await get_tree().process_frame
	await get_tree().process_frame
