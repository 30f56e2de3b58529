extends "res://tests/test_case.gd"
## What becomes of locks, doors and spawns that move, as rooms come and go and levels are saved.

const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")
const Stream := preload("../stream/rig.gd")
const ROW := "1:entrance => 2:key => 3:normal => 4:normal => 5:normal => 6:locked => 7:goal, 2 -> 6"
const RING := "1:entrance => 2:normal => 3:normal => 4:normal => 5:goal, 1 => 6:shortcut => 3"


func test_a_lock_stands_while_either_room_of_its_door_does():
	var generator := _streamed(ROW, 0)
	var lock := generator.level.get_spawns("lock")[0]
	var door := generator.level.get_doors()[lock.door]
	check(door.has_lock and door.lock_room == -1 and not generator.level.get_doors()[0].has_lock)
	for room in door.rooms:
		await _go(generator, generator.level.get_start_room().id)
		check_eq(lock.instance, null)
		await _go(generator, room)
		check(lock.instance != null, "from room %d" % room)
	expect_warning("locks that are doors")
	check_eq(generator.level.get_locks(), [])


func test_a_body_under_a_plain_root_comes_back_where_it_was_left():
	var wrapper := Node.new()
	wrapper.add_child(CharacterBody3D.new(), true)
	var generator := _streamed(ROW, 1, {"key": Rig.pack(wrapper)})
	var level := generator.level
	var key := level.get_spawns("key")[0]
	await _go(generator, key.room)
	var body: Node3D = key.instance.get_child(0)
	var place := Stream.middle(level, level.get_goal_room())
	body.global_position = place
	await _go(generator, level.get_goal_room().id)
	check(is_instance_valid(body) and not level.get_room(key.room).is_loaded)
	await _go(generator, level.get_room_of_node(level.mission.find_nodes("normal")[1]).id, 0)
	check_eq(key.instance, null)
	await _go(generator, level.get_goal_room().id)
	check(key.instance.get_child(0).global_position.is_equal_approx(place))


func test_an_opened_shortcut_stays_open_through_streaming_and_a_save():
	var generator := _streamed(RING, 0)
	var id: int = generator.level.get_doors().filter(func(it): return it.kind == "shortcut")[0].id
	var room := generator.level.get_doors()[id].rooms[0]
	await _go(generator, room)
	generator.level.get_doors()[id].instance.set_open(true)
	for again in 2:
		await _go(generator, generator.level.get_goal_room().id)
		check_eq(generator.level.get_doors()[id].instance, null)
		await _go(generator, room)
		var door := generator.level.get_doors()[id]
		check(door.instance.is_open and door.instance.get_node("Shape").disabled)
		check(not door.blocks_navigation)
		generator.load_level(generator.level.to_json())


func test_blocks_navigation_shuts_every_kind_of_door_and_is_saved():
	for kind in ["one_way", "shortcut", "two_way"]:
		var grammar := Mission.grammar("1:entrance => 2:%s => 3:normal => 4:goal" % kind)
		grammar.symbols[kind] = {"door": kind}
		var generator: UndercroftGenerator = keep(Rig.generator(grammar))
		generator.get_node("SpaceBuilder").build_navigation = true
		var doors := generator.generate(1).get_doors()
		var id: int = doors.filter(func(it): return it.mission_node >= 0)[0].id
		check(await _leads_through(doors[id]), kind)
		doors[id].blocks_navigation = true
		check(not await _leads_through(doors[id]), kind)
		var door := generator.load_level(generator.level.to_json()).get_doors()[id]
		check(door.blocks_navigation and not await _leads_through(door), kind)
		generator.free()


func test_paths_take_the_stairs_of_the_ladder_shaft():
	var grammar := Mission.grammar("1:entrance => 2:climb => 3:goal")
	var generator: UndercroftGenerator = keep(Rig.generator(grammar))
	generator.get_node("SpaceBuilder").build_navigation = true
	var level := generator.generate(1)
	check(await _leads_through(level.get_doors()[0]))
	var ends := [level.get_start_position(), level.get_spawns("goal")[0].transform.origin]
	var query := NavigationPathQueryParameters3D.new()
	var result := NavigationPathQueryResult3D.new()
	query.map = get_viewport().world_3d.navigation_map
	for way in 2:
		query.start_position = ends[way]
		query.target_position = ends[1 - way]
		NavigationServer3D.query_path(query, result)
		check(result.path[-1].distance_to(ends[1 - way]) < 1)
		check(NavigationPathQueryResult3D.PATH_SEGMENT_TYPE_LINK not in result.path_types)


func test_the_next_level_may_start_while_a_spawn_or_a_door_leaves_the_tree():
	var generator: UndercroftGenerator = keep(Rig.generator(Mission.grammar(RING)))
	generator.generate(2)
	var wanted := Rig.snapshot(generator)
	for is_door in [false, true]:
		var level := generator.generate(1)
		var things: Array = level.get_doors() if is_door else level.get_spawns()
		var node: Node = things.filter(func(it): return it.instance != null)[0].instance
		node.add_to_group("leaving")
		node.tree_exiting.connect(generator.generate.bind(2), CONNECT_ONE_SHOT)
		node.free()
		await get_tree().process_frame
		await get_tree().process_frame
		check_eq(Rig.snapshot(generator), wanted)


func test_all_rooms_load_if_the_streamer_is_freed_during_generate_async():
	var generator := Stream.generator(self, Rig.scalable(50))
	generator.frame_budget_ms = 0
	generator.generate_async(1)
	await generator.get_node("RoomStreamer").room_loaded
	generator.get_node("RoomStreamer").queue_free()
	var level: GeneratedLevel = await generator.generated
	check_eq(Stream.loaded(level).size(), level.get_rooms().size())


func test_a_typed_dictionary_works_as_a_plain_one():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var scenes: Dictionary[String, PackedScene] = {}
	generator.get_node("RoomEvolver").spawn_scenes = scenes
	scenes.goal = Rig.pack(Marker3D.new())
	var goal := generator.generate(1).get_spawns("goal")[0]
	check(goal.instance is Marker3D)
	var state: Dictionary[String, int] = {"health": 3}
	goal.state = state
	check_eq(generator.load_level(generator.level.to_json()).get_spawn(goal.id).state.health, 3)


func test_a_side_view_spawn_keeps_its_id_and_state_in_a_save():
	for course: Node in [ChunkExtender.new(), PlatformGrower.new()]:
		course.generate_on_ready = false
		var level: SideLevel = keep(course).generate(1)
		var ids := level.get_spawns().map(func(it): return it.id)
		var digest := level.get_hash()
		level.get_spawns()[1].consumed = true
		level.get_spawns()[2].state.by = Vector2i.ONE
		var spawns: Array = course.load_level(level.to_json()).get_spawns()
		check_eq(spawns.map(func(it): return it.id), ids)
		check(ids.all(func(id): return ids.count(id) == 1) and course.level.get_hash() == digest)
		check(spawns[1].consumed and spawns[1].instance == null and spawns[2].instance != null)
		check_eq(spawns[2].state, {"by": Vector2i.ONE})


func test_a_grammar_file_that_cannot_be_read_is_never_replaced_by_the_default():
	var text := JSON.stringify(Mission.grammar("1:entrance => 2:goal"))
	var latin := text.replace("goal", "g?al").to_ascii_buffer()
	latin[latin.find(63)] = 0xF6
	var files := {"line": text.replace(":{", "{").to_utf8_buffer(), "UTF-8": latin}
	var generator: UndercroftGenerator = keep(Rig.generator())
	expect_error("damaged_")
	for cause: String in files:
		var path := "user://damaged_%s.json" % cause.length()
		FileAccess.open(path, FileAccess.WRITE).store_buffer(files[cause])
		generator.get_node("MissionGrammar").grammar = load(path)
		check_eq(generator.generate(1), null)
		check(path in generator.last_error and cause in generator.last_error, generator.last_error)
	var stage := MissionGrammar.new()
	stage.grammar = null
	check("missing or empty" in str(keep(stage).validate()))


func _streamed(mission: String, distance: int, scenes := {}) -> UndercroftGenerator:
	var generator := Stream.generator(self, Mission.grammar(mission))
	generator.get_node("RoomEvolver").spawn_scenes.merge(scenes, true)
	generator.get_node("RoomStreamer").load_distance = distance
	generator.generate(1)
	return generator


func _go(generator: UndercroftGenerator, room: int, distance := -1) -> void:
	if distance >= 0:
		generator.get_node("RoomStreamer").load_distance = distance
	generator.player.position = Stream.middle(generator.level, generator.level.get_room(room))
	await Stream.settle(generator)


func _leads_through(door: GeneratedDoor) -> bool:
	var map := get_viewport().world_3d.navigation_map
	NavigationServer3D.map_set_use_async_iterations(map, false)
	for frame in 10:
		OS.delay_msec(10)
		await get_tree().physics_frame
	var ends := [1.2, -1.2].map(func(z): return door.transform * Vector3(0, 0, z))
	var path := NavigationServer3D.map_get_path(map, ends[0], ends[1], true)
	return path.size() > 1 and path[-1].distance_to(ends[1]) < 0.5
