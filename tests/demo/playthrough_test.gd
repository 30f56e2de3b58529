extends "res://tests/demo/game_case.gd"
## Plays whole levels with the demo's own input actions: no teleports, and every barrier in force.
## The bot does not dodge, so it is healed as it goes.

const PATIENCE := 1200
const HASTE := 3.0

var _ways := AStar3D.new()


func _exit_tree():
	Engine.time_scale = 1.0


func test_a_level_of_cycles_can_be_finished():
	await _play(1, "cycles")


func test_an_isaac_level_can_be_finished():
	await _play(1, "isaac")


func test_a_temple_level_can_be_finished():
	await _play(2, "temple")


func test_a_level_with_loops_can_be_finished():
	await _play(3, "loops")


func _play(first_seed, grammar):
	await start(first_seed, grammar, true)
	Engine.time_scale = HASTE
	game.get_node("Hud").propagate_call("set_process", [false])
	var route = level.get_solution_route()
	var played = level
	for step in route.size():
		var room = level.get_room(route[step])
		_survey(room)
		if not await _clear(room):
			return
		for door in level.get_doors() if step + 1 < route.size() else []:
			# A door elsewhere may not be loaded, so it cannot be asked whether it is open.
			if room.id not in door.rooms or route[step + 1] not in door.rooms:
				continue
			if door.kind != "secret" and (door.rooms[0] == room.id or _is_open(door)):
				if not await _leave(door, door.rooms.find(room.id)):
					return
				break
	check_eq(played.get_spawns("boss").back().instance, null, "the boss is dead")
	var goal = played.get_spawns("goal")[0].transform.origin
	await _until(func(): return game.depth == 2, func(): _approach(goal), "reach the goal")
	if game.generator.is_generating():
		await next_level()
	check_eq(game.generator.level.seed, first_seed + 1)


func _is_open(door):
	return door.kind == "two_way" or (door.kind == "shortcut" and door.instance.is_open)


func _clear(room):
	var spawns = level.get_spawns().filter(func(spawn): return spawn.room == room.id)
	var is_gate = room.node >= 0 and level.mission.is_gate(room.node)
	for kind in ["enemy", "boss", "key"] if is_gate else ["key"]:
		for spawn in spawns.filter(func(spawn): return spawn.kind == kind):
			var is_gone = func(): return spawn.instance == null
			var chase = func(): _approach(spawn.instance.global_position)
			if not await _until(is_gone, chase, "deal with %s" % spawn):
				return false
	return true


func _leave(door, inside):
	var near = level.cell_to_world(door.cells[inside])
	var far = level.cell_to_world(door.cells[1 - inside])
	var is_near = func(): return player.global_position.distance_to(near) < 0.6
	var is_through = func(): return player.global_position.distance_to(far) < 0.6
	if not await _until(is_near, func(): _approach(near), "reach %s" % door):
		return false
	return await _until(is_through, func(): face(far), "pass %s" % door)


## Walks and swings, steered by `steer`, until `is_done`.
func _until(is_done, steer, task):
	Input.action_press("step_forward")
	Input.action_press("attack")
	for frame in PATIENCE:
		if is_done.call():
			break
		steer.call()
		for touch in player.get_slide_collision_count():
			var other = player.get_slide_collision(touch).get_collider()
			if other is CharacterBody3D:
				face(other.global_position)
		player.heal(player.MAX_HEALTH)
		await get_tree().physics_frame
	Input.action_release("step_forward")
	Input.action_release("attack")
	return check(is_done.call(), "could not %s from %s" % [task, player.global_position])


func _approach(point):
	var from = _ways.get_closest_point(player.global_position)
	var path = _ways.get_point_path(from, _ways.get_closest_point(point))
	face(path[1] if path.size() > 1 else point)


## Joins neighbouring cells of a room wherever the ground runs on with no step and no wall.
func _survey(room):
	_ways.clear()
	var chests = level.get_spawns("treasure").map(func(spawn): return spawn.cell)
	var cells = room.get_walkable_cells().filter(func(cell): return cell not in chests)
	for id in cells.size():
		_ways.add_point(id, level.cell_to_world(cells[id]))
		for other in id:
			var from = _ways.get_point_position(id)
			var to = _ways.get_point_position(other)
			if from.distance_to(to) < 3.7 and _is_smooth(from, to):
				_ways.connect_points(id, other)


func _is_smooth(from, to):
	var space = player.get_world_3d().direct_space_state
	var heights = []
	for share in [0.4, 0.44, 0.48, 0.52, 0.56, 0.6]:
		var over = from.lerp(to, share) + Vector3.UP * 1.8
		var hit = space.intersect_ray(
			PhysicsRayQueryParameters3D.create(over, over + Vector3.DOWN * 4, player.WORLD_LAYER)
		)
		heights.append(hit.position.y if hit else INF)
	return range(1, heights.size()).all(func(at): return absf(heights[at] - heights[at - 1]) < 0.2)
