extends "../judge/judge_case.gd"
## What the reader says of rooms for an agent that jumps 1.2 m by 5 m.

const Yard := preload("yard.gd")


func test_crates_that_lead_over_a_wall_are_named_and_the_arcs_are_drawn():
	var room := Yard.room()
	Yard.crates(room, [1.0, 2.0, 3.0])
	check_eq(_read(room, 0).messages, PackedStringArray(), "a walker stays in")
	var read := _read(room)
	check("Crate3" in str(read.messages) and "get out" in str(read.messages), str(read.messages))
	var arcs := Array(read.jump_arcs)
	check(arcs[0].y < 0.1 and arcs.any(func(point): return point.y > Yard.WALL), str(arcs))
	Yard.solid(room, "Roof", Vector3(-6, 4, -6), Vector3(6, 4.2, 6))
	check_eq(_read(room).messages, PackedStringArray(), "a roof keeps it in")
	check_eq(_read(room).jump_arcs.size(), 0)


func test_what_is_too_high_or_too_far_leads_nowhere():
	# A post of 2.8 m leads onto the wall. It stands this far from a crate of this height.
	for trial: Array in [[1.4, 2.0, true], [1.1, 2.0, false], [1.4, 5.5, false], [1.7, 1.0, false]]:
		var room := Yard.room()
		Yard.solid(room, "Crate", Vector3(-4, 0, -1), Vector3(-3, trial[0], 0))
		Yard.solid(room, "Post", Vector3(trial[1] - 3, 0, -1), Vector3(trial[1] - 2.6, 2.8, 0))
		if trial[2]:
			Yard.solid(room, "Post", Vector3(2, 0, -1), Vector3(2.4, 2.8, 0))
		check_eq("get out" in str(_read(room).messages), trial[2], str(trial))


func test_a_jump_turns_in_the_air():
	var room := Yard.room()
	Yard.solid(room, "Screen", Vector3(-5.6, 0, -0.1), Vector3(-4, 9, 0.1))
	Yard.solid(room, "Crate", Vector3(-5.6, 0, 0.1), Vector3(-5, 1.4, 0.7))
	Yard.solid(room, "Post", Vector3(-5.6, 0, -0.7), Vector3(-5, 2.6, -0.1))
	check("Post" in str(_read(room).messages))


func test_a_thin_rail_a_narrow_ledge_and_a_loose_crate_are_footholds_and_a_trim_is_not():
	for trial: Array in [[-5.0, 0.02, true], [-5.6, 0.15, true], [-5.6, 0.05, false]]:
		var room := Yard.room()
		for height: float in [1.3, 2.6]:
			var west: float = trial[0] + (0.0 if trial[0] < -5.5 else 2.6 - height)
			var top := Vector3(west + trial[1], height, 2)
			Yard.solid(room, "Ledge", Vector3(west, height - 0.1, -2), top)
		check_eq("get out" in str(_read(room).messages), trial[2], str(trial))
	var room := Yard.room()
	Yard.crates(room, [2.6])
	var loose := AnimatableBody3D.new()
	room.add_child(loose, true)
	var crate := Yard.solid(room, "Loose", Vector3(-4, 0, 2), Vector3(-3, 1.3, 3))
	loose.position = crate.position
	crate.get_child(0).reparent(loose, false)
	check("get out" in str(_read(room).messages))


func test_a_low_seal_is_jumped_over():
	var room := Yard.room()
	room.get_node("Seal").get_child(0).shape.size.y = 1.0
	room.get_node("Seal").position.y = 0.5
	check("get out" in str(_read(room).messages), str(_read(room).messages))


func test_a_pen_that_is_jumped_into_needs_an_easy_way_back():
	for trial: Array in [[0.9, false], [2.0, true]]:
		var room := Yard.room()
		Yard.solid(room, "Crate", Vector3(0, 0, 0), Vector3(1, 0.9, 1))
		Yard.solid(room, "Fence", Vector3(2, 0, -2), Vector3(2.2, trial[0], 2))
		for z: float in [-2, 2]:
			Yard.solid(room, "Fence", Vector3(2, 0, z), Vector3(5.6, trial[0], z + 0.2))
		var told := str(_read(room).messages)
		check_eq("leads back" in told, trial[1], told)


func test_an_easy_jump_joins_doorways_and_a_hard_one_does_not():
	check("no walk leads" in str(_read(Yard.trenched(3, 0.9), 0).messages))
	for trial: Array in [[3.0, 0.9], [8.0, 1.0]]:
		var read := _read(Yard.trenched(trial[0], trial[1]))
		check_eq(read.messages, PackedStringArray(), str(trial))
		check(read.floor.values().all(func(at): return at.y > -0.1), "no spawn is in the trench")
	check("not get back" in str(_read(Yard.trenched(3, 3)).messages), "a deep trench is a pit")
	check("no walk leads" in str(_read(Yard.trenched(4.6, 3)).messages), "too wide")
	check("no walk leads" in str(_read(Yard.trenched(8, 1.15)).messages), "too high")


func test_a_level_that_depends_on_jumps_passes_the_judge():
	var generator := _jumping(generator_of([Rig.pack(Yard.trenched(3, 0.9))], _short()))
	var level := generator.generate(1)
	check(level.is_guaranteed, str(generator.last_warnings))
	check_eq(await Judge.new().faults(generator), [])
	check(await Judge.new({"jump_height": 0.0}).faults(generator) != [], "a walker is stopped")
	check_eq(generator.load_level(level.to_json()).to_json(), level.to_json())


func test_a_shallow_one_way_drop_is_found_by_the_reader_and_by_the_judge():
	for depth: float in [1.0, 2.0]:
		var room := Yard.room()
		room.cell_size = Vector3.ONE
		for node: Node3D in room.get_children():
			if node.position.z > 5:
				node.position.y += depth
		Yard.solid(room, "Ledge", Vector3(-6, 0, 2), Vector3(6, depth, 6))
		Yard.solid(room, "Roof", Vector3(-6, 4 + depth, -6), Vector3(6, 4.2 + depth, 6))
		for wall: Array in [[-6, -5.6, 6], [5.6, 6, 6], [-6, 6, -5.6]]:
			Yard.solid(room, "Top", Vector3(wall[0], 4, -6), Vector3(wall[1], 4 + depth, wall[2]))
		var link := NavigationLink3D.new()
		link.bidirectional = false
		link.start_position = Vector3(0, depth, 3)
		room.add_child(link, true)
		var told := str(_read(room).messages)
		check_eq("back up the one-way drop" in told, depth < 1.5, told)
		room.symbols = ["ledge"]
		var kit := [Rig.pack(Yard.room()), Rig.pack(room)]
		var generator := _jumping(generator_of(kit, "1:entrance => 2:ledge => 3:goal"))
		if depth < 1.5:
			expect_warning("one-way drop")
		check_eq(generator.generate(1).is_guaranteed, depth > 1.5)
		var faults := str(await Judge.new().faults(generator))
		check_eq("jumps back up" in faults, depth < 1.5, faults)
		generator.free()


func test_a_strict_builder_refuses_a_room_that_a_jump_breaks():
	var room := Yard.room()
	Yard.crates(room, [1.0, 2.0, 3.0])
	var generator := _jumping(generator_of([Rig.pack(room)], _short()))
	generator.get_node("SpaceBuilder").strict = true
	expect_error("Crate3")
	check_eq(generator.generate(1), null)


func test_half_a_jump_gets_a_warning():
	for setting: String in ["agent_jump_height", "agent_jump_distance"]:
		var generator := generator_of([Rig.pack(Yard.room())], _short())
		generator.get_node("SpaceBuilder").set(setting, 1.0)
		expect_warning("agent_jump_distance")
		generator.generate(1)
		check("agent_jump_distance" in str(generator.last_warnings))


func test_the_shipped_kits_are_guaranteed_for_a_jumper():
	var example: Node = load("res://addons/undercroft/scene_kit/example.tscn").instantiate()
	for scene in example.find_child("SpaceBuilder").rooms + load(Rig.STARTER).get_meta("rooms"):
		check_eq(_read(scene.instantiate()).messages, PackedStringArray())
	example.free()
	var generator := _jumping(generator_of(Rig.STARTER))
	check(generator.generate(1).is_guaranteed)
	check_eq(await Judge.new().faults(generator), [])


func _short() -> String:
	return "1:entrance => 2:goal"


func _jumping(generator: UndercroftGenerator) -> UndercroftGenerator:
	generator.get_node("SpaceBuilder").agent_jump_height = 1.2
	generator.get_node("SpaceBuilder").agent_jump_distance = 5
	return generator


## What the overlay would show. The room is freed after the test.
func _read(room: RoomVolume, height := 1.2) -> Dictionary:
	var builder := SpaceBuilder.new()
	builder.agent_jump_height = height
	builder.agent_jump_distance = 5 if height else 0
	var read: Dictionary = room._inspect_for(builder)
	builder.free()
	_kept.append(room)
	return read
