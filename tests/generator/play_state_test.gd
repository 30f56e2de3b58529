extends "res://tests/test_case.gd"
## Spawn ids, the paths of generated nodes, and what a game notes while a level is played.

const Rig := preload("../space/rig.gd")


func places(level: GeneratedLevel, but_room := -1) -> Dictionary:
	var found := {}
	for spawn in level.get_spawns():
		if spawn.room != but_room:
			found[spawn.id] = [spawn.kind, spawn.room, spawn.cell]
	return found


func paths(generator: Node) -> Array:
	var nodes := generator.find_children("*", "", true, false)
	var all := nodes.map(func(node): return str(generator.get_path_to(node)))
	all = all.filter(func(path): return "Discarded" not in path)
	all.sort()
	return all


func bare() -> UndercroftGenerator:
	var generator := UndercroftGenerator.new()
	generator.generate_on_ready = false
	return keep(generator)


func test_ids_outlive_rerolls_growth_and_a_load():
	var generator: UndercroftGenerator = keep(Rig.generator("deferred"))
	var level := generator.generate(2)
	for room in level.get_rooms():
		var others := places(level, room.id)
		generator.reroll_room(room.id, 99)
		check_eq(places(level, room.id), others)
	var before := places(level)
	for node in level.mission.get_deferred():
		check(generator.resolve(node, 1), generator.last_error)
	var grown := places(level)
	check(grown.size() > before.size(), "it has new spawns")
	check_eq(grown.merged(before, true), grown)
	check_eq(grown.size(), level.get_spawns().size())
	check(level.get_spawns().all(func(spawn): return level.get_spawn(spawn.id) == spawn))
	check_eq(level.get_spawn("nobody"), null)
	check_eq(places(generator.load_level(level.to_json())), grown)


func test_every_node_has_the_same_path_however_the_level_came():
	var first := bare()
	var level := first.generate(3)
	check(level.get_spawns().all(func(it): return not it.instance or it.instance.name == it.id))
	check(paths(first).all(func(path): return "@" not in path), "no name is Godot's own")
	var second := bare()
	# A node that waits to be freed still holds its name.
	for spawn in second.generate(3).get_spawns("enemy"):
		spawn.instance.queue_free()
	second.load_level(level.to_json())
	check_eq(paths(second), paths(first))
	await get_tree().physics_frame
	second.generate(3)
	check_eq(paths(second), paths(first))
	second.generate_async(3)
	await second.generated
	check_eq(paths(second), paths(first))


func test_play_state_is_saved_and_is_no_part_of_the_hash():
	var generator := bare()
	var level := generator.generate(3)
	var before := level.get_hash()
	var enemies := level.get_spawns("enemy")
	var notes := {"health": 3, "at": Vector3(0.1, INF, 2), 7: [&"鍵", 2.0, 9007199254740993]}
	enemies[0].consumed = true
	enemies[1].state = notes.duplicate(true)
	level.get_doors()[2].state.open = true
	check_eq(level.get_hash(), before)
	level = generator.load_level(JSON.stringify(JSON.parse_string(level.to_json())))
	var dead := level.get_spawn(enemies[0].id)
	check(dead.consumed and dead.instance == null and dead.state.is_empty())
	var hurt := level.get_spawn(enemies[1].id)
	check(hurt.instance != null and not hurt.consumed)
	check_eq(var_to_str(hurt.state), var_to_str(notes))
	check_eq(level.get_doors()[2].state, {"open": true})
	check_eq([level.get_hash(), generator.last_warnings.size()], [before, 0])
	generator.reroll_room(dead.room, 5)
	check(not level.get_spawns().any(func(spawn): return spawn.consumed))


func test_a_cancelled_run_keeps_the_play_state():
	var generator := bare()
	var level := generator.generate(3)
	var dead := level.get_spawns("enemy")[0]
	dead.consumed = true
	generator.frame_budget_ms = 0.0
	generator.generate_async(4)
	while generator.level:
		await generator.progress
	generator.cancel()
	check(generator.level == level and level.get_spawn(dead.id) == dead)
	check_eq(generator.find_child(dead.id, true, false), null)


func test_what_cannot_be_saved_is_named_and_the_rest_is_kept():
	var generator := bare()
	var spawn := generator.generate(3).get_spawns()[0]
	var ring := []
	ring.append(ring)
	spawn.state = {"target": [self], "ring": ring, "gold": 4}
	expect_warning('"target" in the state of spawn "%s"' % spawn.id)
	expect_warning('"ring" in the state')
	var saved := generator.level.to_json()
	ring.clear()
	check_eq(generator.load_level(saved).get_spawn(spawn.id).state, {"gold": 4})
	var data: Dictionary = JSON.parse_string(saved)
	data.play.spawns[spawn.id].state = Marshalls.variant_to_base64(5)
	expect_error("play.spawns.%s.state cannot be read" % spawn.id)
	check_eq(generator.load_level(JSON.stringify(data)), null)


func test_spawns_follow_the_generator():
	var generator := bare()
	var spawns := generator.generate(3).get_spawns().filter(func(spawn): return spawn.waypoints)
	generator.transform = Transform3D(Basis(Vector3.UP, 1.0), Vector3(50, 3, -7))
	check(spawns.size() > 0)
	for spawn: RoomSpawn in spawns:
		check(spawn.transform.is_equal_approx(spawn.instance.global_transform))
		check(spawn.waypoints[0].distance_to(spawn.transform.origin) < 0.01)


func test_a_packed_node_keeps_its_spawn():
	var spawn := bare().generate(3).get_spawns("key")[0]
	spawn.state.shine = 2
	var scene := PackedScene.new()
	scene.pack(spawn.instance)
	ResourceSaver.save(scene, "user://key.tscn")
	var copy: RoomSpawn = keep(load("user://key.tscn").instantiate()).get_meta("spawn")
	for property in ["id", "kind", "item", "locks", "cell", "state"]:
		check_eq(copy.get(property), spawn.get(property))
	check(copy != spawn and copy.transform.is_equal_approx(spawn.transform))


func test_last_warnings_are_those_of_the_last_call():
	var generator: UndercroftGenerator = keep(Rig.generator())
	generator.get_node("RoomEvolver").threat = Curve.new()
	expect_warning("threat has no effect")
	generator.generate(1)
	var said := generator.last_warnings
	check(said.size() == 1 and "threat" in said[0], str(said))
	generator.clear()
	check(generator.last_warnings.is_empty())
	generator.generate_async(1)
	await generator.generated
	check_eq(generator.last_warnings, said)
