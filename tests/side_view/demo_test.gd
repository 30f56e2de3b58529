extends "res://tests/test_case.gd"
## The two demo games.


func test_the_keys_move_the_player_and_an_exit_leads_to_the_next_seed() -> void:
	for scene in ["rooms", "chunks"]:
		var game: Node2D = keep(load("res://demo/side_view/%s.tscn" % scene).instantiate())
		var player: CharacterBody2D = game.get_node("Player")
		var level: SideLevel = game.generator.level
		var start := player.position
		await _hold([], 5)
		await _hold([KEY_LEFT, KEY_SPACE], 8)
		check(player.position.x < start.x - 8 and player.position.y < start.y - 16, scene)
		await _hold([], 60)
		for kind in ["collectible", "trap", "exit"]:
			var spawns := level.get_spawns().filter(func(spawn): return spawn.kind == kind)
			player.position = spawns[0].position
			player.velocity = Vector2.ZERO
			await _hold([], 4)
			if kind == "trap":
				check_eq(game.health, 2, scene)
		check(game.coins > 0, scene)
		check_eq(game.generator.level.seed, level.seed + 1, scene)
		game.free()


func _hold(keys: Array, frames: int) -> void:
	_press(keys, true)
	for frame in frames:
		await get_tree().physics_frame
	_press(keys, false)
	await get_tree().process_frame


func _press(keys: Array, pressed: bool) -> void:
	for key in keys:
		var event := InputEventKey.new()
		event.physical_keycode = key
		event.pressed = pressed
		Input.parse_input_event(event)
