extends "res://tests/test_case.gd"
## A game's scripts call back into the generator from everywhere.

const Rig := preload("../space/rig.gd")

var generator: UndercroftGenerator


func _ready():
	generator = keep(Rig.generator())


func test_a_handler_may_query_and_regenerate():
	var seen := []
	generator.generated.connect(
		func(level: GeneratedLevel):
			seen.append([level.seed, generator.level == level, level.get_start_room().symbol])
			if level.seed < 2:
				generator.generate(level.seed + 1)
			elif level.seed < 4:
				generator.generate_async(level.seed + 1)
	)
	generator.generate(0)
	while generator.is_generating():
		await get_tree().process_frame
	check_eq(seen, range(5).map(func(level_seed): return [level_seed, true, "entrance"]))
	check_eq(Rig.maps(generator).filter(func(map): return map.name == "Floor").size(), 1)


func test_a_handler_may_queue_the_generator_s_freeing():
	generator.generated.connect(func(_level): generator.queue_free())
	var level := generator.generate(1)
	var start := level.get_start_position()
	await get_tree().process_frame
	await get_tree().process_frame
	check(not is_instance_valid(generator))
	check_eq(level.get_start_position(), start, "the level outlives its generator")
	check_eq(level.get_start_room().instance, null)


func test_a_handler_that_frees_at_once_gets_the_engine_s_refusal_and_no_crash():
	generator.generated.connect(Callable(generator, "free").unbind(1))
	expect_error("free")
	check(generator.generate(1) != null)


func test_a_failed_handler_may_try_again():
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	builder.boredom = -1
	generator.failed.connect(
		func(_message):
			builder.boredom = 0.7
			generator.generate(2)
	)
	expect_error("boredom")
	generator.generate(1)
	check_eq(generator.level.seed, 2)


func test_a_spawn_s_ready_may_query_but_not_replace_the_level():
	var source := """
var symbol
func _ready():
	var generator = get_parent().get_parent()
	symbol = generator.level.get_room_at(global_position).symbol
	generator.generate(9)
	generator.clear()
	generator.reroll_room(0, 1)
"""
	generator.get_node("RoomEvolver").spawn_scenes = {"start": Rig.scripted("Node3D", source)}
	expect_error("use call_deferred")
	var level := generator.generate(1)
	check_eq(generator.level, level)
	check_eq(level.get_spawns("start")[0].instance.symbol, "entrance")
	generator.generate_async(2)
	while generator.is_generating():
		await get_tree().process_frame
	check_eq(generator.level.seed, 2, "a refused call ends no job")


func test_touching_the_goal_may_start_the_next_level():
	var source := """
func _ready():
	var shape := CollisionShape3D.new()
	shape.shape = SphereShape3D.new()
	add_child(shape)
	collision_mask = 2
	body_entered.connect(func(_body): get_parent().get_parent().generate(2))
"""
	generator.get_node("RoomEvolver").spawn_scenes.goal = Rig.scripted("Area3D", source)
	var player := CharacterBody3D.new()
	player.collision_layer = 2
	player.add_child(CollisionShape3D.new())
	player.get_child(0).shape = SphereShape3D.new()
	player.position = generator.generate(1).get_spawns("goal")[0].transform.origin
	keep(player)
	await generator.generated
	await get_tree().process_frame
	await get_tree().process_frame
	var built := Rig.snapshot(generator)
	generator.generate(2)
	check_eq(built, Rig.snapshot(generator))


func test_nodes_that_the_game_has_freed_are_no_trouble():
	for spawn in generator.generate(1).get_spawns():
		spawn.instance.free()
	generator.get_node("SpaceBuilder/Level").free()
	generator.reroll_room(1, 1)
	generator.generate_async(2)
	check_eq((await generator.generated).seed, 2)


func test_room_entered_follows_the_player():
	var player: Node3D = keep(Node3D.new())
	var level := generator.generate(1)
	var entered := []
	generator.room_entered.connect(func(room): entered.append(room.id))
	generator.player = player
	for id in level.get_solution_route():
		for cell in level.get_room(id).get_walkable_cells().slice(0, 2):
			player.position = level.cell_to_world(cell)
			await get_tree().process_frame
			await get_tree().process_frame
		player.position.y += 500
		await get_tree().process_frame
	check_eq(PackedInt32Array(entered), level.get_solution_route())
	player.position = generator.generate(2).get_start_position()
	check_eq(await generator.room_entered, generator.level.get_start_room())
	player.free()
	await get_tree().process_frame
	check_eq(generator.player, null)
