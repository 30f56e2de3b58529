extends "res://tests/test_case.gd"
## A real CharacterBody2D, with the demo's physics, follows the verifier's routes.

const Follower := preload("route_follower.gd")
const PLAYER := preload("res://demo/side_view/player.tscn")
## Enemies and coins have no bodies, so they would only slow the test.
const WITHOUT := {"enemy": null, "enemy/flying": null, "collectible": null, "trap": null}
const SEEDS := 20


func test_the_body_reaches_an_exit_in_20_levels_of_rooms() -> void:
	var set_up := func(grower, seed): grower.difficulty = seed % 5
	await _follow_all("PlatformGrower", SEEDS, set_up, ["walk", "fall", "jump"])


func test_the_body_reaches_the_exit_in_20_levels_of_chunks() -> void:
	await _follow_all("ChunkExtender", SEEDS, func(_a, _b): pass, ["walk", "fall", "jump", "ride"])


func test_other_jump_models_are_followed_too() -> void:
	var set_up := func(generator, seed):
		generator.jump_model = JumpModel.new()
		generator.jump_model.body_size = Vector2i(1 + seed % 2, 2)
		generator.jump_model.jump_length = 3 + seed
		generator.jump_model.jump_height = 3 + seed % 4
		generator.size.x = 90
	await _follow_all("ChunkExtender", 6, set_up, ["jump"])


func test_a_body_that_drops_through_platforms_is_routed_through_them() -> void:
	var set_up := func(grower, _seed):
		grower.jump_model = JumpModel.new()
		grower.jump_model.drop_through = true
		grower.iterations = 2
		grower.bounds = Rect2i(0, 0, 1, 3)
		grower.start_openings = 2
		grower.difficulty = 0
	await _follow_all("PlatformGrower", 3, set_up, ["drop"])


func _follow_all(type: String, seeds: int, set_up: Callable, actions: Array) -> void:
	var followers := []
	for seed in seeds:
		# Each level has a physics world of its own, so all are played at once.
		var world: SubViewport = keep(SubViewport.new())
		var generator: Node2D = ClassDB.instantiate(type)
		generator.generate_on_ready = false
		generator.spawn_scenes = WITHOUT
		set_up.call(generator, seed)
		var exits: Array = generator.generate(seed).get_exits()
		var player := PLAYER.instantiate()
		var follower := Follower.new()
		for layer in ["Backdrop", "Decor"].filter(generator.has_node):
			generator.get_node(layer).free()
		for node in [generator, player, follower]:
			world.add_child(node)
		follower.follow(generator, player, exits[seed % exits.size()])
		followers.append(follower)
	while not followers.all(func(follower): return follower.done):
		await get_tree().physics_frame
	for seed in seeds:
		check_eq(followers[seed].failure, "", "seed %d" % seed)
	for action in actions:
		var is_used := func(follower): return follower.actions.has(action)
		check(followers.any(is_used), "no route had a %s" % action)
