extends "res://tests/demo/game_case.gd"
## Each kind of door, the ladder and the drop, with the demo's own player.


func test_a_one_way_door_is_passed_once():
	var door = await _find_door(func(it): return it.kind == "one_way")
	check(not await _passes(door, 1), "from behind")
	check(await _passes(door, 0), "from the front")
	check(not await _passes(door, 1), "back again")


func test_a_shortcut_opens_from_one_side_and_stays_open():
	var door = await _find_door(func(it): return it.kind == "shortcut")
	check(not await _passes(door, 1) and door.blocks_navigation, "from behind")
	check(await _passes(door, 0) and not door.blocks_navigation, "from the front")
	check(await _passes(door, 1), "back again")


func test_a_secret_door_opens_only_when_it_is_touched():
	var door = await _find_door(func(it): return it.kind == "secret")
	_stand(door.transform * Vector3(0, 0, 1.2), door.position)
	await wait(0.3)
	check(not door.instance.is_open)
	check(await _passes(door, 0) and await _passes(door, 1))


func test_a_locked_door_needs_its_keys_on_both_sides():
	var door = await _find_door(func(it): return it.kind == "two_way" and it.mission_node >= 0)
	check(not await _passes(door, 0) and not await _passes(door, 1), "without a key")
	for key in level.mission.get_keys(door.mission_node):
		player.keys[key] = "key"
	check(await _passes(door, 1) and await _passes(door, 0), "with the keys")


func test_a_ladder_is_climbed_and_a_ledge_is_not():
	await start(1, "cycles")
	for symbol in ["climb", "ledge"]:
		var is_it = func(room): return room.symbol == symbol
		await find_spawn(func(_spawn): return level.get_rooms().any(is_it))
		pacify()
		var room = level.get_rooms().filter(is_it)[0]
		var link = room.instance.find_children("*", "NavigationLink3D")[0]
		var top = link.get_global_start_position()
		var foot = link.get_global_end_position()
		for ends in [[top, foot], [foot, top]]:
			_stand(ends[0], ends[1])
			await hold("step_forward", 0.6 if ends[0] == top else 1.7)
			await wait(0.7)
			var wanted = top if symbol == "climb" and ends[0] == foot else foot
			check(absf(player.global_position.y - wanted.y) < 0.1, "%s from %s" % [symbol, ends[0]])


func _find_door(wanted):
	await start(1, "cycles")
	await find_spawn(func(_spawn): return level.get_doors().any(wanted))
	pacify()
	return level.get_doors().filter(wanted)[0]


func _stand(place, looking_at):
	player.global_position = place + Vector3.UP * 0.05
	player.velocity = Vector3.ZERO
	face(looking_at)


## Whether the player gets through a door from the room on one side of it.
func _passes(door, side):
	var back = Vector3.BACK * (1 - 2 * side)
	_stand(door.transform * (back * 1.9), door.position)
	await wait(0.5)
	await hold("step_forward", 0.6)
	return (player.global_position * door.transform).dot(back) < -0.5
