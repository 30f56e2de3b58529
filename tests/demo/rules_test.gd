extends "res://tests/demo/game_case.gd"
## The demo's rules, one at a time.


func test_the_player_starts_on_the_floor_and_walks():
	await start(1)
	check(player.is_on_floor())
	check_eq(level.get_room_at(player.global_position).id, level.get_start_room().id)
	var from = player.global_position
	await hold("step_forward", 0.5)
	check((player.global_position - from).dot(-player.basis.z) > 2.0, "walked forward")


func test_the_player_jumps_no_higher_than_the_level_was_checked_for():
	await start(1)
	var ground = player.global_position.y
	var highest = ground
	await hold("jump", 0.05)
	for frame in 60:
		await get_tree().physics_frame
		highest = maxf(highest, player.global_position.y)
	var allowed = game.get_node("Generator/SpaceBuilder").agent_jump_height
	check(highest - ground > 0.9 * allowed and highest - ground <= allowed, str(highest - ground))
	check(player.is_on_floor() and level.is_guaranteed)


func test_each_entry_of_the_table_has_an_actor():
	await start(1, "temple")
	for entry in game.get_node("Generator/RoomEvolver").table.entries:
		var spawn = await find_spawn(func(s): return s.variant == entry.id)
		var actor = {"spikes": "trap"}.get(entry.id, entry.id)
		check_eq(spawn.instance.scene_file_path, "res://demo/actors/%s.tscn" % actor)


func test_rooms_get_harder_along_a_level_and_with_depth():
	await start(1, "temple")
	var first = _mean_threat(0.0, 1.0)
	check(_mean_threat(0.5, 1.0) > _mean_threat(0.0, 0.5) + 1.0)
	game.depth = 9
	game._begin(1)
	await next_level()
	check(_mean_threat(0.0, 1.0) > first + 1.5)


func test_a_patroller_walks_its_round():
	await start(1, "temple")
	var spawn = await find_spawn(func(s): return s.waypoints.size() > 2)
	pacify(spawn)
	player.set_physics_process(false)
	player.global_position = spawn.transform.origin + Vector3.DOWN * 15
	var left = Array(spawn.waypoints).slice(1) + [spawn.waypoints[0]]
	for frame in 3600:
		await get_tree().physics_frame
		if left and spawn.instance.global_position.distance_to(left[0]) < 0.8:
			left.pop_front()
		if left.is_empty():
			break
	check_eq(left, [], "waypoints not reached")


func test_an_enemy_finds_its_way_to_another_room():
	await start(1)
	var enemy = level.get_spawns("boss")[0].instance
	var target = level.get_start_position()
	# The map takes in a new mesh on another thread.
	for frame in 2000:
		await get_tree().physics_frame
		OS.delay_msec(1)
		enemy._path_age = INF
		enemy._way_to(target)
		if enemy._path:
			break
	check(enemy._path.size() > 2 and enemy._path[-1].distance_to(target) < 0.5, str(enemy._path))


func test_the_boss_hurts_bars_the_way_and_can_be_beaten():
	await start(1)
	var spawn = level.get_spawns("boss")[0]
	pacify(spawn)
	confront(spawn, 1.5)
	await wait(1.0)
	check_eq(player.health, player.MAX_HEALTH - 2)
	check(game.get_node("Gates").get_child_count() > 0, "bars are down")
	check(game.get_node("Hud/BossHealth").visible)
	await hold("attack", 6.5)
	await wait(1.0)
	check_eq(spawn.instance, null)
	check_eq(game.get_node("Gates").get_child_count(), 0, "bars are up")


## A bolt is thicker than a line of sight, and a railing may stop it.
func has_clear_shot(from) -> bool:
	var query := PhysicsShapeQueryParameters3D.new()
	query.shape = SphereShape3D.new()
	query.shape.radius = 0.3
	query.collision_mask = player.WORLD_LAYER
	query.transform.origin = from
	query.motion = player.centre_of_body() - from
	return player.get_world_3d().direct_space_state.cast_motion(query)[0] == 1.0


## Puts the player 8 to 12 m from an archer and in its sight, if its room has such a place.
func stand_in_range(spawn) -> bool:
	for cell in level.get_room(spawn.room).get_walkable_cells():
		player.global_position = level.cell_to_world(cell)
		var distance = player.global_position.distance_to(spawn.transform.origin)
		if distance > 8 and distance < 12 and has_clear_shot(spawn.instance.centre()):
			return true
	return false


func test_an_archer_shoots_from_afar():
	await start(1, "temple")
	var is_shot_at := func(s):
		return s.pattern == "high_ground" and s.variant == "archer" and stand_in_range(s)
	pacify(await find_spawn(is_shot_at))
	await wait(2.2)
	check_eq(player.health, player.MAX_HEALTH - 1)


func test_a_trap_strikes_once_each_time_it_rises():
	await start(1, "temple")
	var spawn = await find_spawn(func(s): return s.variant == "spikes")
	pacify(spawn)
	confront(spawn, 0.0)
	await wait(spawn.instance.PERIOD)
	var before = player.health
	await wait(spawn.instance.PERIOD * 2)
	check_eq(player.health, before - 2)


func test_a_chest_pays_once():
	await start(1, "temple")
	var spawn = await find_spawn(func(s): return s.variant == "chest")
	pacify()
	player.health = 1
	for visit in 2:
		confront(spawn, 1.0)
		await wait(0.1)
		player.global_position = level.get_start_position()
		await wait(0.1)
	check_eq([player.gold, player.health], [25, 4])


func test_a_lock_holds_until_all_its_keys_are_found():
	await start(1, "temple")
	var lock = await find_spawn(func(s): return s.keys_needed > 1 and s.door >= 0)
	pacify()
	for key in level.get_spawns("key"):
		if key.mission_node in lock.keys:
			check(not await _passes(lock), "passed with %d keys" % player.keys.size())
			confront(key, 0.0)
			await wait(0.1)
			check_eq(player.keys.get(key.mission_node), lock.item)
	check(await _passes(lock), "passed with all its keys")


func test_a_breakable_wall_holds_until_it_is_struck():
	await start(1, "temple")
	var wall = await find_spawn(func(s): return s.kind == "breakable_wall")
	pacify()
	check(not await _passes(wall))
	await hold("attack", 1.2)
	check(await _passes(wall))


func test_death_restarts_the_level_and_the_goal_leads_to_a_new_one():
	await start(7)
	var first = level.get_hash()
	player.take_damage(99)
	await wait(0.1)
	check(game.get_node("Hud/Curtain").visible)
	press("attack")
	await next_level()
	check_eq([level.get_hash(), player.health, game.depth], [first, player.MAX_HEALTH, 1])
	confront(level.get_spawns("goal")[0], 0.0)
	await next_level()
	check_eq([level.seed, game.depth], [8, 2])


func test_the_overview_pauses_the_game_and_sees_every_room():
	await start(3, "temple")
	press("overview")
	var from = player.global_position
	await hold("step_back", 0.2)
	check_eq(player.global_position, from)
	var camera = get_viewport().get_camera_3d()
	check_eq(camera.name, "Overview")
	for room in level.get_rooms():
		check(camera.is_position_in_frustum(room.bounds.get_center()), room.scene)
	press("overview")
	check_eq(get_viewport().get_camera_3d(), player.camera)


## Whether walking at a barrier from its cell gets the player through the doorway.
func _passes(barrier):
	confront(barrier, 0.5)
	await hold("step_forward", 0.7)
	return (barrier.transform.affine_inverse() * player.global_position).z > 1.5


## What the rooms in a range of progress spend on enemies and traps, of those that have any.
func _mean_threat(from, to):
	var total = 0.0
	var rooms = {}
	for entry in game.get_node("Generator/RoomEvolver").table.entries:
		for spawn in level.get_spawns("enemy") + level.get_spawns("trap"):
			var progress = level.get_room(spawn.room).progress
			if spawn.variant == entry.id and progress >= from and progress <= to:
				total += entry.cost
				rooms[spawn.room] = true
	return total / rooms.size()
