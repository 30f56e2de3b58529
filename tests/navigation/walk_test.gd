extends "res://tests/test_case.gd"
## A physics body plays whole levels, steered by the navigation mesh alone.

const Rig := preload("res://tests/space/rig.gd")
const Walker := preload("walker.gd")

var _level: GeneratedLevel
var _walker: Walker
var _keys := []
var _met := {"locks": 0, "keys": 0, "climbs": 0}


func test_isaac():
	# Only some of its levels have a lock.
	await _play_seeds(Rig.generator("isaac"), 20, {"locks": 5, "keys": 5})


func test_temple():
	await _play_seeds(Rig.generator("temple"), 20)


func test_loops():
	# Its levels are small, so it takes more of them to meet as many stairs.
	await _play_seeds(Rig.generator("loops"), 32, {"climbs": 20})


func test_a_generator_that_is_moved_and_turned():
	var generator := Rig.generator("temple")
	generator.transform = Transform3D(Basis(Vector3.UP, 0.7), Vector3(40, -9, 13))
	await _play_seeds(generator, 2)


## Each thing is met once a level on average, unless `least` gives its number.
func _play_seeds(generator, count, least := {}):
	keep(generator).get_node("SpaceBuilder").build_navigation = true
	_walker = keep(Walker.new())
	for level_seed in count:
		_level = generator.generate(level_seed)
		if not check(await _walker.await_map(_level), "the map has the mesh") or not await _play():
			return
	for thing in _met:
		check(_met[thing] >= least.get(thing, count), "%d %s were met" % [_met[thing], thing])


func _play():
	_keys.clear()
	_walker.global_position = _level.get_start_position()
	var goal = _level.get_spawns("goal")[0].transform.origin
	check(_walker.path_to(goal)[-1].distance_to(goal) < 0.3, "one path leads to the goal")
	var route := _level.get_solution_route()
	for step in range(1, route.size()):
		var room := _level.get_room(route[step])
		var doors := _level.get_doors().filter(
			func(door): return route[step - 1] in door.rooms and room.id in door.rooms
		)
		var inside := _level.cell_to_world(doors[0].cells[doors[0].rooms.find(room.id)])
		if not await _unlock(doors[0], inside):
			return false
		if room.node < 0:
			continue
		for wall in _spawns("breakable_wall", room.id):
			await _remove(wall)
		if not _walk(inside, "reach %s" % room):
			return false
		if not await _fetch(_spawns("key", room.id)):
			return false
	return _walk(goal, "reach the goal") and await _play_side_branches()


## Fetches the keys and opens the locks that the way to the goal does not need.
func _play_side_branches():
	for wall in _spawns("breakable_wall"):
		await _remove(wall)
	if not await _fetch(_spawns("key")):
		return false
	for lock in _spawns("lock"):
		var door := _level.get_doors()[lock.door]
		var beyond := _level.cell_to_world(door.cells[1 - door.rooms.find(lock.room)])
		if not await _unlock(door, beyond) or not _walk(beyond, "pass %s" % door):
			return false
	return check(_spawns("lock").is_empty(), "every lock of %s was opened" % _level)


func _fetch(keys):
	for key in keys:
		if not _walk(key.transform.origin, "fetch %s" % key):
			return false
		_keys.append(key.mission_node)
		_met.keys += 1
		await _remove(key)
	return true


## Runs against a closed lock, and then opens it with the keys in hand.
func _unlock(door, beyond):
	var locks = _spawns("lock", door.lock_room)
	if locks.is_empty():
		return true
	var near := _level.cell_to_world(door.cells[door.rooms.find(door.lock_room)])
	if not _walk(near, "reach %s" % door):
		return false
	check(not _walker.walk_to(beyond), "%s of %s is closed" % [door, _level])
	check_eq(_level.get_room_at(_walker.global_position).id, door.lock_room)
	var held = Array(locks[0].keys).filter(func(key): return key in _keys)
	check(held.size() >= locks[0].keys_needed, "%s of %s has its keys" % [door, _level])
	_met.locks += 1
	for lock in locks:
		await _remove(lock)
	return true


func _walk(target, task):
	_met.climbs += int(absf(target.y - _walker.global_position.y) > 1.0)
	var has_arrived := _walker.walk_to(target)
	return check(has_arrived, "%s: could not %s from %s" % [_level, task, _walker.position])


## Those that still stand, in one room or in all.
func _spawns(kind, room = null):
	var stands := func(spawn): return spawn.instance and room in [null, spawn.room]
	return _level.get_spawns(kind).filter(stands)


func _remove(spawn):
	spawn.instance.free()
	await get_tree().physics_frame
