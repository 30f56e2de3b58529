extends "res://tests/evolve/evolve_case.gd"
## RoomEvolver in a level: its nodes, what they are told, and the difficulty curve.

const Witness := preload("res://tests/evolve/witness.gd")

var generator: UndercroftGenerator
var grammar := MissionGrammar.new()
var builder := SpaceBuilder.new()
var evolver := RoomEvolver.new()


func _ready() -> void:
	generator = UndercroftGenerator.new()
	generator.generate_on_ready = false
	builder.rooms = load(ADDON + "starter/starter_kit.tres").get_meta("rooms")
	grammar.grammar = load(ADDON + "grammars/temple.json")
	for stage in [grammar, builder, evolver]:
		generator.add_child(stage)
	keep(generator)
	Witness.on_ready = Callable()


func witness(label: String) -> PackedScene:
	var node := Witness.new()
	node.set_meta("label", label)
	var scene := PackedScene.new()
	scene.pack(node)
	node.free()
	return scene


func build(seed_value: int) -> GeneratedLevel:
	return builder.build(grammar.generate(seed_value), seed_value)


func test_the_stage_call_gives_the_level_of_the_one_call() -> void:
	var whole := generator.generate(5).to_json()
	var level := build(5)
	check_eq(evolver.evolve(level, 5), level.get_spawns())
	check_eq(level.to_json(), whole)


func test_a_node_has_its_spawn_and_its_place_before_it_is_ready() -> void:
	generator.transform = Transform3D(Basis(Vector3.UP, 0.7), Vector3(5, 6, 7))
	evolver.position = Vector3(-30, 1, 2)
	evolver.spawn_scenes = {"enemy": witness(""), &"key": witness(""), "trap": null}
	var level := build(1)
	for spawn in evolver.evolve(level, 1):
		check_eq(spawn.instance != null, spawn.kind in ["enemy", "key"])
		check(spawn.transform.origin.is_equal_approx(level.cell_to_world(spawn.cell)))
		if spawn.instance:
			check_eq([spawn.instance.seen.spawn, spawn.instance.seen.meta], [spawn, spawn])
			check(spawn.instance.seen.transform.origin.distance_to(spawn.transform.origin) < 1e-3)
			check(spawn.instance.seen.transform.basis.is_equal_approx(spawn.transform.basis))


func test_a_pattern_or_an_item_picks_the_scene() -> void:
	for kind in ["enemy", "enemy/patrol", "key", "key/piece"]:
		evolver.spawn_scenes[kind] = witness(kind)
	var used := {}
	for seed_value in 5:
		for spawn in generator.generate(seed_value).get_spawns():
			if spawn.instance:
				var label: String = spawn.instance.get_meta("label")
				used[label] = true
				check_eq("/" in label, spawn.pattern == "patrol" or spawn.item == "piece")
	check_eq(used.size(), 4)


func test_keys_and_locks_name_each_other() -> void:
	var level := generator.generate(2)
	var keys := {}
	for key in level.get_spawns("key"):
		keys[key.mission_node] = key
	for lock in level.get_spawns("lock"):
		check(lock.keys_needed in [1, lock.keys.size()] and not lock.spends)
		for node in lock.keys:
			check(lock.mission_node in keys[node].locks and keys[node].item == lock.item)
		if lock.door >= 0:
			var door := level.get_doors()[lock.door]
			check(lock.room in door.rooms and lock.opening.x >= 1)
			check(lock.transform.basis.z.dot(door.position - lock.transform.origin) > 0.0)


func test_only_the_evolver_s_own_nodes_are_replaced() -> void:
	evolver.spawn_scenes = {"key": witness("")}
	var own := Node3D.new()
	evolver.add_child(own)
	var level := build(1)
	evolver.evolve(level, 1)
	var carried := level.get_spawns("key")[0].instance
	carried.reparent(self)
	evolver.evolve(level, 2)
	check_eq(evolver.get_child_count(), 1 + level.get_spawns("key").size())
	evolver.clear()
	await get_tree().process_frame
	check_eq(evolver.get_children(), [own])
	check(is_instance_valid(carried) and not carried.is_queued_for_deletion())


func test_a_failure_leaves_the_spawns_standing() -> void:
	evolver.spawn_scenes = {"enemy": witness("")}
	var level := generator.generate(1)
	var before := [level.get_hash(), evolver.get_children()]
	expect_error("spawn_scenes")
	for bad in [{"enemy": "res://enemy.tscn"}, {"enemy": PackedScene.new()}, {3: witness("")}]:
		evolver.spawn_scenes = bad
		check_eq(evolver.evolve(level, 2), [])
	expect_error("level to evolve is null")
	check_eq(evolver.evolve(null, 2), [])
	check_eq([level.get_hash(), evolver.get_children()], before)
	check(not evolver.last_error.is_empty())


func test_a_node_s_ready_may_ask_but_not_evolve() -> void:
	evolver.spawn_scenes = {"start": witness("")}
	var level := build(1)
	var answers := []
	Witness.on_ready = func(_node):
		answers.append_array([level.get_spawns("start").size(), evolver.evolve(level, 2)])
	expect_error("being put in place")
	check(not evolver.evolve(level, 1).is_empty())
	check_eq(answers, [1, []])
	Witness.on_ready = Callable()


func test_the_difficulty_curve_scales_the_limits() -> void:
	var level := build(3)
	var count := func(): return evolver.evolve(level, 3).filter(is_evolved).size()
	var plain: int = count.call()
	evolver.difficulty = Curve.new()
	check_eq(count.call(), plain, "a curve with no points changes nothing")
	evolver.difficulty.max_value = 2.0
	evolver.difficulty.add_point(Vector2(0, 0))
	check_eq(count.call(), 0)
	evolver.difficulty.set_point_value(0, 2.0)
	# The smallest room cannot hold twice its enemies.
	expect_warning("leaves too few cells")
	check(count.call() > 1.5 * plain)


func test_a_reroll_changes_one_room_as_its_seed_would() -> void:
	var level := generator.generate(4)
	var room: int = level.get_spawns("enemy")[0].room
	var in_room := func(spawn): return spawn.room == room
	var elsewhere := func(): return level.get_spawns().filter(func(s): return s.room != room)
	var others: Array = elsewhere.call()
	var first := cells(level.get_spawns().filter(in_room))
	var rerolled := cells(generator.reroll_room(room, 77))
	check(rerolled != first)
	check_eq(elsewhere.call(), others)
	check_eq(cells(evolver.evolve(level, 77).filter(in_room)), rerolled)


func is_evolved(spawn: RoomSpawn) -> bool:
	return spawn.mission_node < 0
