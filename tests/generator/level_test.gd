extends "res://tests/test_case.gd"
## Asking a level things, and changing it during play.

const Rig := preload("../space/rig.gd")
const Flood := preload("../space/flood.gd")


func test_the_queries_agree_with_the_saved_level_and_each_other():
	var level: GeneratedLevel = keep(Rig.generator("temple")).generate(2)
	var saved: Dictionary = JSON.parse_string(level.to_json())
	check_eq([level.seed, level.cell_size, level.get_hash()], [2, Vector3(3, 2, 3), saved.hash])
	check_eq(level.get_rooms().size(), saved.rooms.size())
	for room in level.get_rooms():
		var entry: Dictionary = saved.rooms[room.id]
		var cell := Vector3i(entry.cell[0], entry.cell[1], entry.cell[2])
		check_eq([room.scene, room.cell, room.turns], [entry.scene, cell, int(entry.turns)])
		check_eq(room.role == RoomVolume.ROLE_ROOM, entry.node != null)
		if room.node >= 0:
			check_eq(level.get_room_of_node(room.node), room)
			check_eq(room.symbol, level.mission.get_symbol(room.node))
		for walkable in room.get_walkable_cells():
			check_eq(level.get_room_at(level.cell_to_world(walkable)), room)
			check_eq(level.world_to_cell(level.cell_to_world(walkable)), walkable)
	for door in level.get_doors():
		check(door.rooms[1] in level.get_room(door.rooms[0]).neighbors)
		check_eq((door.cells[0] - door.cells[1]).length_squared(), 1)
		check_eq(level.get_room_at(level.cell_to_world(door.cells[1])).id, door.rooms[1])
	check(level.get_locks().size() > 1)
	for lock in level.get_spawns("lock"):
		check(level.get_room(lock.room) in level.get_locks())
		check_eq(level.get_keys(lock.room).map(func(room): return room.node), Array(lock.keys))
		check(lock.door < 0 or level.get_doors()[lock.door].lock_room == lock.room)
	check_eq(level.get_start_position(), level.get_spawns("start")[0].transform.origin)
	var route := level.get_solution_route()
	check_eq([route[0], route[-1]], [level.get_start_room().id, level.get_goal_room().id])


func test_questions_about_nothing_get_nothing():
	var level: GeneratedLevel = keep(Rig.generator()).generate(2)
	for nowhere in [Vector3(0, 900, 0), Vector3.INF, Vector3.ONE * NAN, Vector3.ONE * -1e30]:
		check_eq(level.get_room_at(nowhere), null)
	check(level.cell_to_world(Vector3i.MIN).is_finite())
	check_eq(level.get_spawns("dragon"), [])
	check_eq(level.get_keys(0), [])
	expect_error("The level has no room -1")
	check_eq(level.get_room(-1), null)
	expect_error("9999")
	check_eq(level.get_room_of_node(9999), null)


func test_a_reroll_changes_one_room_and_can_be_undone():
	var generator: UndercroftGenerator = keep(Rig.generator("temple"))
	var level := generator.generate(4)
	var before := Rig.snapshot(generator)
	var changes := []
	level.changed.connect(func(): changes.append(true))
	for room in level.get_rooms():
		var stays := func(spawn): return spawn.room != room.id or spawn.mission_node >= 0
		var others := level.get_spawns().filter(stays)
		var own := generator.reroll_room(room.id, 99)
		check_eq(level.get_spawns().filter(stays), others)
		check(own.all(func(spawn): return spawn.room == room.id and spawn.instance != null))
	check_eq(changes.size(), level.get_rooms().size())
	var rerolled := Rig.snapshot(generator)
	check(rerolled != before)
	for room in level.get_rooms():
		generator.reroll_room(room.id, 4)
	check_eq(Rig.snapshot(generator), before)
	generator.load_level(rerolled[0])
	check_eq(Rig.snapshot(generator), rerolled)


func test_rerolls_from_the_editor_are_made_again_in_the_game():
	var edited: UndercroftGenerator = keep(Rig.generator())
	var room: int = edited.generate(0).get_spawns("enemy")[0].room
	edited.reroll_room(room, 77)
	var game := UndercroftGenerator.new()
	game._rerolls = {room: 77, 9999: 1}
	keep(game)
	check_eq(game.level.get_hash(), edited.level.get_hash())


func test_a_change_that_cannot_be_made_is_named():
	var generator: UndercroftGenerator = keep(Rig.generator())
	expect_error("There is no level")
	check_eq(generator.reroll_room(0, 1), [])
	generator.generate(1)
	var before := Rig.snapshot(generator)
	expect_error("The level has no room 9999")
	check_eq(generator.reroll_room(9999, 1), [])
	expect_error("deferred")
	check_eq(generator.resolve(0, 1), false)
	check_eq(Rig.snapshot(generator), before)


func test_resolving_moves_nothing_and_keeps_the_guarantees():
	for kit in [Rig.STARTER, Rig.BLOCK]:
		var generator: UndercroftGenerator = keep(Rig.generator("deferred", kit))
		for level_seed in 5:
			var level := generator.generate(level_seed)
			while not level.mission.get_deferred().is_empty():
				var rooms := level.get_rooms().map(_describe)
				var spawns := level.get_spawns().map(func(spawn): return [spawn, spawn.instance])
				if not check(generator.resolve(level.mission.get_deferred()[0], level_seed)):
					return
				check_eq(level.get_rooms().slice(0, rooms.size()).map(_describe), rooms)
				var kept := level.get_spawns().slice(0, spawns.size())
				check_eq(kept.map(func(spawn): return [spawn, spawn.instance]), spawns)
			check_eq(Flood.new(level, Rig.maps(generator), {}).faults, [])
			var grown := Rig.snapshot(generator)
			generator.load_level(grown[0])
			check_eq(Rig.snapshot(generator), grown)


func test_a_loaded_level_resolves_as_the_original_does_and_by_the_registers():
	var generator: UndercroftGenerator = keep(Rig.generator("deferred"))
	var saved := generator.generate(1).to_json()
	var wing := generator.level.mission.find_nodes("Wing")[0]
	generator.get_node("MissionGrammar").registers = {"fight": 0, "deeper": 0}
	generator.resolve(wing, 8)
	check_eq(generator.level.get_room_of_node(wing).symbol, "shop")
	var grown := Rig.snapshot(generator)
	generator.load_level(saved)
	generator.resolve(wing, 8)
	check_eq(Rig.snapshot(generator), grown)


func _describe(room: GeneratedRoom) -> Array:
	return [room.scene, room.transform, room.instance]
