extends "res://tests/test_case.gd"

const Rig := preload("../space/rig.gd")

var generator: UndercroftGenerator
var heard := []


func _ready():
	generator = keep(Rig.generator())
	generator.generated.connect(func(level): heard.append(level.seed))
	generator.failed.connect(heard.append)


func test_it_gives_the_level_of_the_blocking_call():
	for grammar in Rig.ALL_SHIPPED:
		generator.get_node("MissionGrammar").grammar = Rig.json(grammar)
		generator.generate_async(3)
		check(generator.is_generating())
		await generator.generated
		check(not generator.is_generating())
		var built := Rig.snapshot(generator)
		generator.generate(3)
		check_eq(built, Rig.snapshot(generator))


func test_progress_rises_to_1_and_a_smaller_budget_takes_more_frames():
	var frames := []
	for budget in [1000.0, 0.0, NAN]:
		var fractions := []
		var note := func(fraction): fractions.append(fraction)
		generator.progress.connect(note)
		generator.frame_budget_ms = budget
		generator.generate_async(1)
		await generator.generated
		generator.progress.disconnect(note)
		var sorted := fractions.duplicate()
		sorted.sort()
		check_eq([fractions, fractions[-1]], [sorted, 1.0])
		frames.append(fractions.filter(func(fraction): return fraction > 0).size())
	check(frames[0] < 5 and frames[1] > 100, str(frames))


func test_cancelling_at_any_point_leaves_the_previous_level():
	var previous := generator.generate(1)
	var before := Rig.snapshot(generator)
	generator.frame_budget_ms = 0
	for point in [0.0, 0.11, 0.3, 0.6, 0.9, 0.99]:
		generator.generate_async(2)
		while point > 0 and await generator.progress < point:
			pass
		generator.cancel()
		check(not generator.is_generating())
		check_eq(generator.level, previous)
		check_eq(Rig.snapshot(generator), before, "cancelled at %s" % point)
		await get_tree().process_frame
	check_eq(heard, [1])


func test_cancelling_the_first_level_leaves_nothing():
	await _run_until(0.95)
	generator.cancel()
	check_eq(Rig.snapshot(generator), ["", {}, []])


func test_a_later_call_takes_over():
	var saved := generator.generate(5).to_json()
	var wanted := Rig.snapshot(generator)
	for call in [["generate", 5], ["load_level", saved], ["generate_async", 5]]:
		for point in [0.0, 0.2, 0.95]:
			await _run_until(point)
			generator.frame_budget_ms = 50
			generator.call(call[0], call[1])
			while generator.is_generating():
				await get_tree().process_frame
			check_eq(Rig.snapshot(generator), wanted, "%s at %s" % [call[0], point])
	check(heard.all(func(level_seed): return level_seed == 5))
	await _run_until(0.5)
	generator.clear()
	check_eq([generator.is_generating(), Rig.snapshot(generator)], [false, ["", {}, []]])


func test_a_failure_comes_in_a_later_frame_and_leaves_the_level():
	generator.generate(1)
	var before := Rig.snapshot(generator)
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	for case in [["bounds", AABB(Vector3.ZERO, Vector3(20, 0, 20))], ["boredom", 2.0]]:
		builder.set(case[0], case[1])
		expect_error(case[0])
		generator.generate_async(2)
		check(case[0] in await generator.failed)
		check_eq(Rig.snapshot(generator), before)


func test_freeing_the_generator_or_a_stage_mid_run_is_safe():
	expect_error("The SpaceBuilder was freed")
	for path in [".", "SpaceBuilder", "RoomEvolver", "MissionGrammar"]:
		for point in [0.0, 0.2, 0.95]:
			generator = keep(Rig.generator())
			generator.generate(1)
			await _run_until(point)
			await get_tree().physics_frame
			generator.frame_budget_ms = 50
			generator.get_node(path).free()
			while is_instance_valid(generator) and generator.is_generating():
				await get_tree().process_frame
			if is_instance_valid(generator):
				check_eq(generator.level == null, path == "SpaceBuilder")
				generator.queue_free()


func test_it_runs_while_the_game_is_paused_and_outside_the_tree():
	get_tree().paused = true
	remove_child(generator)
	generator.generate_async(1)
	await generator.generated
	get_tree().paused = false
	add_child(generator)
	var built := Rig.snapshot(generator)
	generator.generate(1)
	check_eq(built, Rig.snapshot(generator))


func test_spawns_follow_a_generator_that_moves_meanwhile():
	generator.progress.connect(func(_fraction): generator.position.x += 1)
	generator.frame_budget_ms = 0
	generator.generate_async(1)
	var level: GeneratedLevel = await generator.generated
	for spawn in level.get_spawns():
		check(spawn.instance.global_position.distance_to(level.cell_to_world(spawn.cell)) < 0.01)


func _run_until(point: float):
	generator.frame_budget_ms = 0
	generator.generate_async(2)
	while point > 0 and await generator.progress < point:
		pass
