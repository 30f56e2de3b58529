extends "res://tests/test_case.gd"
## Which rooms a RoomStreamer keeps, and what becomes of their nodes.

const Lines := preload("../art/kits/lines.gd")
const Mission := preload("../judge/mission.gd")
const Mixed := preload("../art/kits/mixed.gd")
const Rig := preload("../space/rig.gd")
const Stream := preload("rig.gd")


func test_only_rooms_within_the_distance_stand_and_the_signals_say_so():
	var generator := Stream.generator(self, Rig.scalable(100))
	var streamer: RoomStreamer = generator.get_node("RoomStreamer")
	streamer.load_distance = 2
	var told := {}
	streamer.room_loaded.connect(
		func(room): check(not told.has(room.id) and told.set(room.id, true))
	)
	streamer.room_unloaded.connect(func(room): check(room.is_loaded and told.erase(room.id)))
	var level := generator.generate(1)
	check(level.get_start_room().is_loaded and not level.get_goal_room().is_loaded)
	for spawn in level.get_spawns("lock") + level.get_spawns("goal"):
		var room := level.get_room(spawn.room)
		generator.player.position = Stream.middle(level, room)
		await Stream.settle(generator)
		var loaded := Stream.loaded(level)
		check(_within(level, room, 2).all(loaded.has), "the near rooms stand")
		check(loaded.size() <= _within(level, room, 4).size(), "the far ones do not")
		check(told.size() == loaded.size() and told.has_all(loaded), "the signals agree")
		for other in level.get_spawns():
			check_eq(other.instance != null, other.room in loaded, str(other))


func test_the_level_is_the_same_as_without_a_streamer():
	var kits := [Rig.STARTER, Lines.new(true).scenes(), Mixed.new().scenes()]
	for kit: Variant in kits:
		var grammar := Mission.grammar(Mission.LOCKED)
		var whole: UndercroftGenerator = keep(Rig.generator(grammar, kit))
		var streamed := Stream.generator(self, grammar, kit)
		streamed.get_node("RoomStreamer").load_distance = 1000
		streamed.generate_async(3)
		await streamed.generated
		check_eq(streamed.level.to_json(), whole.generate(3).to_json())
		check_eq(_pieces(streamed), _pieces(whole))


func test_a_teleported_body_never_falls_even_with_no_budget():
	var generator := Stream.generator(self, Rig.scalable(200))
	generator.frame_budget_ms = 0
	generator.get_node("RoomEvolver").spawn_scenes = {}
	var level := generator.generate(2)
	var body: CharacterBody3D = keep(CharacterBody3D.new())
	body.add_child(CollisionShape3D.new(), true)
	body.get_child(0).shape = CapsuleShape3D.new()
	body.get_child(0).position.y = 1
	generator.player = body
	var spawns := level.get_spawns("enemy")
	for index in range(0, spawns.size(), 15):
		await (get_tree().process_frame if index % 2 else get_tree().physics_frame)
		var feet := spawns[index].transform.origin
		body.position = feet
		body.velocity = Vector3.DOWN * 5
		for frame in 10:
			body.velocity.y -= 0.2
			body.move_and_slide()
			await get_tree().physics_frame
		check(body.position.y > feet.y - 0.1, "%s sank to %s" % [feet, body.position])


func test_each_player_keeps_rooms_until_removed():
	var generator := Stream.generator(self, Rig.scalable(100))
	var level := generator.generate(1)
	var second: Node3D = keep(Node3D.new())
	generator.player.position = level.get_start_position()
	second.position = Stream.middle(level, level.get_goal_room()) + Vector3.UP * 0.5
	generator.get_node("RoomStreamer").add_player(second)
	await Stream.settle(generator)
	check(level.get_start_room().is_loaded and level.get_goal_room().is_loaded)
	generator.get_node("RoomStreamer").remove_player(second)
	await Stream.settle(generator)
	check(level.get_start_room().is_loaded and not level.get_goal_room().is_loaded)


func test_a_spawn_that_follows_the_player_stays_and_is_not_made_twice():
	var generator := Stream.generator(self, Rig.scalable(100))
	var level := generator.generate(1)
	var spawn := level.get_spawns("enemy")[0]
	await _go(generator, spawn.transform.origin)
	var node: Node3D = spawn.instance
	for place in [Stream.middle(level, level.get_goal_room()), spawn.transform.origin]:
		node.global_position = place
		await _go(generator, place)
		check_eq(spawn.instance, node)
	var own := func(child): return child.get_meta("spawn") == spawn
	check_eq(generator.get_node("RoomEvolver").get_children().filter(own), [node])


func test_a_consumed_spawn_stays_gone_and_state_lasts_through_unloading_and_a_save():
	var generator := Stream.generator(self, Rig.scalable(100))
	var level := generator.generate(1)
	var ids := level.get_spawns("enemy").slice(0, 2).map(func(it): return it.id)
	var home := level.get_spawn(ids[0]).transform.origin
	await _go(generator, home)
	level.get_spawn(ids[0]).consumed = true
	level.get_spawn(ids[1]).instance.get_meta("spawn").state.health = 3
	await _go(generator, Stream.middle(level, level.get_goal_room()))
	check_eq(level.get_spawn(ids[1]).instance, null)
	for again in 2:
		await _go(generator, home)
		check_eq(generator.level.get_spawn(ids[0]).instance, null)
		var node := generator.level.get_spawn(ids[1]).instance
		check_eq([node.name, node.get_meta("spawn").state.health], [StringName(ids[1]), 3])
		generator.load_level(generator.level.to_json())


func test_a_reroll_and_a_growth_reach_loaded_and_unloaded_rooms():
	var streamed := Stream.generator(self, "deferred")
	var whole: UndercroftGenerator = keep(Rig.generator("deferred"))
	var streamer: RoomStreamer = streamed.get_node("RoomStreamer")
	for distance in [1, 1000]:
		streamer.load_distance = distance
		for generator in [streamed, whole]:
			var level: GeneratedLevel = generator.generate(1)
			for node in level.mission.get_deferred():
				check(generator.resolve(node, 2), generator.last_error)
			for room in level.get_rooms():
				generator.reroll_room(room.id, 5)
		streamer.load_distance = 1000
		await Stream.settle(streamed)
		check_eq(_pieces(streamed), _pieces(whole))


func test_handlers_may_replace_the_level_or_free_the_generator():
	var generator := Stream.generator(self, Rig.scalable(50))
	var streamer: RoomStreamer = generator.get_node("RoomStreamer")
	var first := generator.generate(1)
	streamer.room_unloaded.connect(func(_room): generator.generate(2), CONNECT_ONE_SHOT)
	await _go(generator, Stream.middle(first, first.get_goal_room()))
	check_eq(generator.level.seed, 2)
	streamer.room_loaded.connect(func(_room): generator.queue_free())
	streamer.load_distance = 1000
	for frame in 3:
		await get_tree().process_frame
	check(not is_instance_valid(generator))


func test_a_level_is_built_whole_when_its_streamer_is_freed():
	var generator := Stream.generator(self, Rig.scalable(50))
	var level := generator.generate(1)
	generator.get_node("RoomStreamer").free()
	await get_tree().process_frame
	check_eq(Stream.loaded(level).size(), level.get_rooms().size())


func test_a_streamer_with_no_effect_says_so():
	expect_warning("Make it a child of an UndercroftGenerator")
	keep(RoomStreamer.new())
	var generator: UndercroftGenerator = keep(Rig.generator())
	generator.generate(1)
	expect_warning("built before its RoomStreamer was added")
	generator.add_child(RoomStreamer.new())
	expect_warning("its generator has another")
	generator.add_child(RoomStreamer.new())


func _go(generator: UndercroftGenerator, place: Vector3) -> void:
	generator.player.position = place
	await Stream.settle(generator)


func _within(level: GeneratedLevel, room: GeneratedRoom, doors: int) -> Array:
	var found := {room.id: true}
	for step in doors:
		for id: int in found.keys():
			for next in level.get_room(id).neighbors:
				found[next] = true
	return found.keys()


## The global box of each mesh under a generator, in order.
func _pieces(generator: Node) -> Array:
	var boxes := []
	for node: Node3D in generator.find_children("*", "Node3D", true, false):
		var list: Array = node.get_meshes() if node is GridMap else []
		if node is MeshInstance3D:
			list = [Transform3D(), node.mesh]
		for index in range(0, list.size(), 2):
			var box: AABB = node.global_transform * list[index] * list[index + 1].get_aabb()
			boxes.append(
				[Vector3i((box.position * 7.3).round()), Vector3i((box.end * 7.3).round())]
			)
	boxes.sort()
	return boxes
