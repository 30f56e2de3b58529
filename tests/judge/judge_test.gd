extends "judge_case.gd"
## The judge finds each kind of fault, and passes the starter kit.

const Guards := preload("guards.gd")
const Record := preload("../released/record.gd")
const Yard := preload("../jump/yard.gd")
const JUMPER := {"jump_height": 1.2, "jump_distance": 5.0}
const SHORT := "1:entrance => 2:key => 3:lock => 4:goal"


func test_the_starter_kit():
	var used := await sweep(generator_of(Rig.STARTER))
	check("stairs_straight" in used or "stairs_turning" in used, "some levels have storeys")


func test_the_shipped_grammars_on_the_starter_kit():
	for grammar: String in Rig.ALL_SHIPPED:
		var generator: UndercroftGenerator = keep(Rig.generator(grammar))
		generator.generate(1)
		check_eq(await Judge.new().faults(generator), [], grammar)
		generator.free()


func test_the_alley_between_rings_of_centred_walls_is_found():
	var generator: UndercroftGenerator = keep(Record.generator("ring"))
	# The lock fills its cell, so that only the alley can lead past it.
	var plug := add_box(Vector3.ZERO, Vector3(4, 8, 4))
	remove_child(plug)
	generator.get_node("RoomEvolver").spawn_scenes = {"lock": Rig.pack(plug)}
	Record.open(generator, "ring")
	var kinds := await _kinds(generator)
	check("outside" in kinds and "bypass" in kinds, str(kinds))


func test_a_hole_in_a_wall_is_found():
	var generator := _small_level()
	check_eq(await _kinds(generator), [])
	var walls: GridMap = generator.find_child("Walls", true, false)
	var cells := walls.get_used_cells()
	cells.sort()
	walls.set_cell_item(cells[0], GridMap.INVALID_CELL_ITEM)
	check("outside" in await _kinds(generator))


func test_a_spawn_in_a_prop_is_found():
	var generator := _small_level()
	var feet := generator.level.get_spawns("goal")[0].transform.origin
	var prop := add_box(feet + Vector3(0.5, 0.5, 0), Vector3(0.5, 1, 0.5))
	check_eq(await _kinds(generator), ["spawn"])
	prop.free()
	var crate := BoxMesh.new()
	crate.size = Vector3(1.4, 4, 1.4)
	add_body(feet + Vector3.UP, crate.create_trimesh_shape())
	check_eq(await _kinds(generator), ["spawn"], "inside a trimesh")


func test_a_spawn_in_a_low_prop_or_in_the_air_is_found():
	var generator := _small_level()
	var feet := generator.level.get_spawns("goal")[0].transform.origin
	var prop := add_box(feet + Vector3(0, 0.2, 0), Vector3(0.6, 0.4, 0.6))
	check_eq(await _kinds(generator), ["spawn"])
	prop.free()
	_remove_floor(generator, feet)
	check("the goal is not on a floor" in str(await Judge.new().faults(generator)))


func test_a_hole_in_a_floor_is_found_and_its_place_is_told():
	var generator := _small_level()
	var middle := generator.level.get_spawns("key")[0].transform.origin
	_remove_floor(generator, middle)
	var fault: String = (await Judge.new().faults(generator))[0]
	check(fault.begins_with("outside") and _place_in(fault).distance_to(middle) < 2.5, fault)


func test_a_lock_that_is_too_small_is_found_and_its_place_is_told():
	# The arch is 2 m wide. Each box is given as its middle and its size, and whether it holds.
	var trials := [
		[Vector3(0, 2, 1.35), Vector3(2, 4, 0.1), true],
		[Vector3(0.3, 2, 1.35), Vector3(1.4, 4, 0.1), true],
		[Vector3(0.45, 2, 1.35), Vector3(1.1, 4, 0.1), false],
		[Vector3(0, 0.1, 1.35), Vector3(2, 0.2, 0.1), false],
		[Vector3(0, 3, 1.35), Vector3(2, 2, 0.1), false],
	]
	var generator := _small_level()
	var lock := generator.level.get_spawns("lock")[0]
	var door := generator.level.get_doors()[lock.door]
	for trial: Array in trials:
		for child in lock.instance.get_children():
			child.free()
		var leaf := add_box(Vector3.ZERO, trial[1])
		leaf.reparent(lock.instance)
		var threshold := Transform3D(lock.transform.basis.orthonormalized(), door.position)
		leaf.global_transform = threshold.translated_local(trial[0] - Vector3(0, 0, 1.5))
		var faults := await Judge.new().faults(generator)
		if check_eq(faults.size(), int(not trial[2]), str(trial, faults)) and faults:
			check(faults[0].begins_with("bypass"), faults[0])
			check(_place_in(faults[0]).distance_to(door.position) < 1.5, faults[0])
		check_eq(leaf.collision_layer, 1, "the lock is left shut")


func test_a_lock_with_no_scene_is_found():
	var generator := generator_of(Rig.STARTER, SHORT)
	generator.get_node("RoomEvolver").spawn_scenes = {}
	generator.generate(1)
	check("has no collision" in str(await Judge.new().faults(generator)))


func test_the_mission_says_what_a_lock_guards():
	var level := generator_of(Rig.STARTER).generate(1)
	var behind := Guards.rooms_behind(level, level.mission.find_nodes("lock")[0])
	var symbols := behind.map(func(room): return level.get_room(room).symbol)
	symbols.sort()
	check_eq(symbols, ["goal", "normal"])


func test_a_blocked_passage_is_found_and_its_place_is_told():
	var generator := _small_level()
	for door in generator.level.get_doors():
		var rubble := add_box(door.position, Vector3(1.5, 4, 1.5))
		var faults := await Judge.new().faults(generator)
		faults = faults.filter(func(fault): return fault.begins_with("unreached"))
		if check_eq(faults.size(), 1, "door %d" % door.id):
			check(_place_in(faults[0]).distance_to(door.position) < 2, faults[0])
		rubble.free()


func test_the_capsule_is_the_builder_s_agent_unless_another_is_given():
	var generator := _small_level()
	generator.get_node("SpaceBuilder").agent_radius = 1.1
	generator.get_node("SpaceBuilder").agent_height = 2.5
	check("unreached" in await _kinds(generator))
	check_eq(await _kinds(generator, Judge.new({"radius": 0.5})), [])


func test_a_jumper_gets_out_by_planted_crates():
	var generator := _roofless_level()
	var room := generator.level.get_start_room()
	check_eq(await _kinds(generator, Judge.new(JUMPER)), [])
	for step in 3:
		add_box(room.transform * Vector3(-3.1 - step, 0, 3), Vector3(1, 2 * step + 2, 1))
	check_eq(await _kinds(generator), [], "a walker stays in")
	check("outside" in await _kinds(generator, Judge.new(JUMPER)))


func test_a_jumper_gets_over_a_low_wall_or_a_low_lock():
	var generator := _roofless_level()
	var lock := generator.level.get_spawns("lock")[0]
	for child in lock.instance.get_children():
		child.free()
	var door := generator.level.get_doors()[lock.door]
	var leaf := add_box(Vector3.ZERO, Vector3(2.2, 2, 0.3))
	leaf.transform = door.transform
	leaf.reparent(lock.instance)
	check_eq(await _kinds(generator), [])
	check_eq(await _kinds(generator, Judge.new(JUMPER)), ["bypass"])
	var wall: Node3D = generator.level.get_start_room().instance.get_node("Wall")
	wall.position.y -= 3
	check("outside" not in await _kinds(generator))
	check("outside" in await _kinds(generator, Judge.new(JUMPER)))


func test_a_shallow_pit_with_no_way_back_is_found():
	var generator := _small_level()
	var room := generator.level.get_start_room()
	var places := Array(room.get_walkable_cells()).map(generator.level.cell_to_world)
	var middle: Vector3 = places.reduce(func(sum, place): return sum + place) / places.size()
	middle = generator.level.cell_to_world(generator.level.world_to_cell(middle + Vector3.RIGHT * 3))
	_remove_floor(generator, middle)
	add_box(middle + Vector3.DOWN * 1.1, Vector3(5, 1, 5))
	for way: Vector3 in [Vector3.LEFT, Vector3.RIGHT, Vector3.FORWARD, Vector3.BACK]:
		add_box(middle + way * 3 + Vector3.DOWN * 0.6, Vector3(3, 1, 3))
	check("trapped" in await _kinds(generator))
	check("trapped" not in await _kinds(generator, Judge.new(JUMPER)), "a jumper gets out")


func test_a_door_of_another_size_and_a_filled_cell_are_found():
	var generator := _small_level()
	var door := generator.level.get_doors()[0]
	var beam := add_box(door.position + Vector3.UP * 2.5, Vector3(2, 1, 2))
	check_eq(await _kinds(generator), ["door"])
	beam.free()
	var places := Array(generator.level.get_start_room().get_walkable_cells())
	add_box(generator.level.cell_to_world(places[-1]), Vector3(2.9, 2, 2.9))
	check("floor" in await _kinds(generator))


func _roofless_level() -> UndercroftGenerator:
	var generator := generator_of([Rig.pack(Yard.room())], SHORT)
	generator.generate(1)
	return generator


func _remove_floor(generator: UndercroftGenerator, under: Vector3) -> void:
	var floors: GridMap = generator.find_child("Floor", true, false)
	floors.set_cell_item(generator.level.world_to_cell(under + Vector3.UP), -1)


## The place in the world that a fault names.
func _place_in(fault: String) -> Vector3:
	var numbers := RegEx.create_from_string(r"at \(([^)]*)\), which").search(fault).get_string(1)
	return str_to_var("Vector3(%s)" % numbers)


func _small_level() -> UndercroftGenerator:
	var generator := generator_of(Rig.STARTER, SHORT)
	generator.generate(1)
	return generator


func _kinds(generator: UndercroftGenerator, judge := Judge.new()) -> Array:
	var kinds := {}
	for fault: String in await judge.faults(generator):
		kinds[fault.get_slice(":", 0)] = true
	return kinds.keys()
