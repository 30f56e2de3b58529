extends "res://tests/test_case.gd"

const Rig := preload("../space/rig.gd")
const Workshop := preload("../space/workshop.gd")


func test_a_bare_node_makes_a_populated_level_when_it_is_ready():
	var generator := UndercroftGenerator.new()
	generator.seed = 5
	keep(generator)
	check(generator.level != null, "the level is there for the parent's _ready")
	check_eq(await generator.generated, generator.level)
	check(generator.level.get_spawns("enemy")[0].instance.is_inside_tree())
	var staged: UndercroftGenerator = keep(Rig.generator())
	staged.generate(5)
	check_eq(Rig.snapshot(generator), Rig.snapshot(staged))


func test_a_script_s_own_callbacks_take_nothing_away():
	var source := "func _ready(): seed = 3\nfunc _process(_delta): pass"
	var generator: UndercroftGenerator = keep(
		Rig.scripted("UndercroftGenerator", source).instantiate()
	)
	check_eq(generator.level.seed, 3)
	generator.generate_async(4)
	check_eq((await generator.generated).seed, 4)


func test_a_stage_that_is_added_later_takes_over():
	var generator: UndercroftGenerator = keep(Rig.bare())
	generator.generate(1)
	var builder := SpaceBuilder.new()
	builder.rooms.assign(load(Rig.BLOCK).get_meta("rooms"))
	generator.add_child(builder)
	generator.generate(1)
	check_eq(Rig.maps(generator), Rig.maps(builder))


func test_a_duplicate_replaces_its_copy_of_the_level():
	var generator: UndercroftGenerator = keep(Rig.generator())
	generator.generate(1)
	var copy: UndercroftGenerator = keep(generator.duplicate())
	copy.generate(2)
	generator.generate(2)
	check_eq(Rig.snapshot(copy), Rig.snapshot(generator))


func test_the_three_stage_calls_give_the_level_of_the_one_call():
	for grammar in Rig.ALL_SHIPPED:
		var generator: UndercroftGenerator = keep(Rig.generator(grammar))
		for level_seed in [0, -9223372036854775807 - 1, 9223372036854775807]:
			check_eq(generator.generate(level_seed).seed, level_seed)
			var whole := Rig.snapshot(generator)
			generator.generate(1)
			var mission: MissionGraph = generator.get_node("MissionGrammar").generate(level_seed)
			var level: GeneratedLevel = generator.get_node("SpaceBuilder").build(
				mission, level_seed
			)
			check_eq(
				generator.get_node("RoomEvolver").evolve(level, level_seed), level.get_spawns()
			)
			check_eq(Rig.snapshot(generator), whole)
		generator.clear()


## In a process of its own, where nothing is loaded yet and the pool has not started.
func test_a_threaded_load_with_one_or_four_threads_gives_the_same_levels_and_quits_mid_run():
	var generator := Rig.generator("temple")
	generator.add_child(Node3D.new())
	generator.player = generator.get_child(-1)
	var hashes := range(5).map(func(level_seed): return generator.generate(level_seed).get_hash())
	generator.clear()
	var path := "res://threaded_load.tscn"
	ResourceSaver.save(Rig.pack(generator), path)
	var project := ProjectSettings.globalize_path("res://")
	var arguments := ["--headless", "--path", project, "-s", "tests/generator/on_threads.gd"]
	# A script error would otherwise leave it running.
	arguments += ["--quit-after", "3000"]
	for threads in ["1", "4"]:
		OS.set_environment("RAYON_NUM_THREADS", threads)
		var output := []
		check_eq(OS.execute(OS.get_executable_path(), arguments + ["--", path], output, true), 0)
		check(str(hashes) in output[0], output[0])
		check("ERROR" not in output[0] and "WARNING" not in output[0], output[0])
	OS.unset_environment("RAYON_NUM_THREADS")
	DirAccess.remove_absolute(path)


func test_each_bad_grammar_fails_with_a_signal_and_leaves_the_level():
	var generator: UndercroftGenerator = keep(Rig.generator())
	generator.generate(1)
	var before := Rig.snapshot(generator)
	var heard := []
	generator.failed.connect(heard.append)
	for case in [
		["1:entrance => ", "Line"], ["1:Start => 2:goal", "Start"], ["2:goal", "LeftMoreThanRight"]
	]:
		var grammar := Workshop.GRAMMAR.duplicate(true)
		grammar.rules[0].right = case[0]
		generator.get_node("MissionGrammar").grammar = Rig.json(grammar)
		expect_error(case[1])
		check_eq(generator.generate(2), null)
		check_eq(heard.pop_back(), generator.last_error)
	generator.get_node("MissionGrammar").grammar = Rig.json(Rig.scalable(10_005))
	expect_error("10000")
	check_eq(generator.generate(2), null)
	generator.get_node("MissionGrammar").grammar = null
	generator.get_node("RoomEvolver").spawn_scenes = {"enemy": 3}
	expect_error('spawn_scenes["enemy"]')
	check_eq(generator.generate(2), null)
	check_eq(Rig.snapshot(generator), before)


func test_500_regenerations_leak_nothing():
	var generator: UndercroftGenerator = keep(Rig.generator())
	var samples := []
	for round_number in 11:
		for level_seed in 50:
			generator.generate(level_seed).get_rooms()
			if level_seed % 10 == 9:
				await get_tree().process_frame
		await get_tree().process_frame
		samples.append([_object_counts(), OS.get_static_memory_usage(), _resident_kilobytes()])
	check_eq(samples[-1][0], samples[0][0], "objects, nodes, orphans and resources")
	check(samples[-1][1] - samples[0][1] < 50_000, "the engine's memory: %s" % [samples])
	check(samples[-1][2] - samples[0][2] < 4_000, "the whole process's memory: %s" % [samples])


func _object_counts() -> Array:
	var monitors := [
		Performance.OBJECT_COUNT,
		Performance.OBJECT_NODE_COUNT,
		Performance.OBJECT_ORPHAN_NODE_COUNT,
		Performance.OBJECT_RESOURCE_COUNT,
	]
	return monitors.map(Performance.get_monitor)


## The engine does not count what Rust allocates. Only Linux tells this; elsewhere it is 0.
func _resident_kilobytes() -> int:
	var status := FileAccess.open("/proc/self/statm", FileAccess.READ)
	return status.get_line().get_slice(" ", 1).to_int() * 4 if status else 0
