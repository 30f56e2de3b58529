extends "res://tests/evolve/evolve_case.gd"
## One room on its own: profiles, scores, experiments and bad input.

const FOLDER := "user://evolve test/実験"

var evolver: RoomEvolver


func _ready() -> void:
	evolver = keep(RoomEvolver.new())


func test_the_thesis_profiles_hold_its_numbers() -> void:
	var published := {
		"treasure": [1.0, 0.0, 0.0, 2, 5],
		"narrow": [0.0, 1.0, 0.75, 4, 5],
		"trunk": [-1.0, 1.0, 0.5, 3, 5],
	}
	for room_name in published:
		var room := starter_room(room_name, room_name)
		var p := room.profile
		check_eq([p.guard, p.block, p.patrol, p.min_objects, p.max_objects], published[room_name])
		for seed_value in 20:
			var count := evolver.evolve_room(room, seed_value).size()
			check(count >= p.min_objects and count <= p.max_objects, room_name)


func test_the_other_ready_profiles_do_what_they_are_named_for() -> void:
	var crypt := starter_room("crypt", "ambush")
	var gallery := starter_room("gallery", "archers")
	var gauntlet := starter_room("gauntlet", "trapped_corridor")
	for seed_value in 20:
		var lurkers := evolver.evolve_room(crypt, seed_value)
		check(lurkers.size() >= 2 and lurkers.all(func(s): return s.pattern == "ambush"))
		var archers := evolver.evolve_room(gallery, seed_value).filter(
			func(s): return s.pattern == "high_ground" and s.cell.y > 0
		)
		check(archers.size() >= 2, "archers")
		var traps := cells(evolver.evolve_room(gauntlet, seed_value), "trap")
		check(traps.size() >= 2 and traps.all(evolver.get_main_path(gauntlet).has), "traps")


func test_every_weight_reaches_its_own_pattern() -> void:
	for pattern in "guard block intercept patrol support high_ground ambush trap".split(" "):
		var room := starter_room("crypt" if pattern == "ambush" else "gallery")
		room.profile = EncounterProfile.new()
		room.profile.set(pattern, 1.0)
		var spawns := evolver.evolve_room(room, 1)
		var score := evolver.score_room(room, spawns)
		check_eq(score.keys(), ["total", pattern])
		check(score.total > 0.5 and score.total == score[pattern], "%s: %s" % [pattern, score])
		check(spawns.all(func(spawn): return spawn.pattern == pattern), pattern)


func test_limits_by_kind_reach_their_own_kind() -> void:
	var room := starter_room("hall")
	room.profile = EncounterProfile.new()
	room.profile.patrol = 1.0
	room.profile.max_objects = 9
	room.profile.max_enemies = 1
	room.profile.min_treasures = 2
	room.profile.min_traps = 3
	var spawns := evolver.evolve_room(room, 0)
	check_eq(["enemy", "treasure", "trap"].map(func(k): return cells(spawns, k).size()), [1, 2, 3])


func test_spawns_are_in_the_room_s_own_space_and_make_no_nodes() -> void:
	var room := starter_room("narrow")
	room.position = Vector3(100, 50, 0)
	room.profile.block = 0.0
	evolver.spawn_scenes = load(ADDON + "starter/starter_kit.tres").get_meta("spawn_scenes")
	var grid: GridMap = room.find_children("*", "GridMap")[0]
	for spawn in evolver.evolve_room(room, 3):
		check_eq(grid.local_to_map(spawn.transform.origin + Vector3.UP * 0.1), spawn.cell)
		check_eq(spawn.waypoints[0], spawn.transform.origin)
		check_eq([spawn.room, spawn.mission_node, spawn.door, spawn.instance], [0, -1, -1, null])
	check_eq(evolver.get_child_count(), 0)


func test_a_layout_of_one_s_own_is_scored_by_pattern() -> void:
	var room := starter_room("trunk")
	var spawns := evolver.evolve_room(room, 0)
	var layout := {}
	for spawn in spawns:
		layout[spawn.cell] = StringName(spawn.kind)
	var score := evolver.score_room(room, layout)
	check_eq(score, evolver.score_room(room, spawns))
	check(
		score.guard < 0.0 and is_equal_approx(score.total, score.guard + score.block + score.patrol)
	)
	check_eq(evolver.score_room(room, {}).total, 0.0)
	expect_error("The layout to score")
	for bad in [null, 3, [1], [null], {Vector2i.ZERO: "enemy"}, {Vector3i.ZERO: "dragon"}]:
		check_eq(evolver.score_room(room, bad), {})
	expect_error("cannot reach")
	check_eq(evolver.score_room(room, {Vector3i(99, 0, 0): "enemy"}), {})


func test_reserved_cells_stay_empty() -> void:
	var room := starter_room("treasure")
	room.profile.variety = 0.0
	var best := evolver.evolve_room(room, 0)[0]
	var reserved := ReservedCells.new()
	reserved.position = best.transform.origin
	reserved.size = Vector3i(3, 1, 1)
	room.add_child(reserved)
	room.profile.variety = 0.5
	var heat := evolver.get_heat_map(room, 200, 0)
	for x in [-1, 0, 1]:
		for kind in heat:
			check_eq(heat[kind].get(best.cell + Vector3i(x, 0, 0), 0.0), 0.0)
	check(heat.enemy.values().max() > 0.0)


func test_the_three_methods_differ() -> void:
	var room := starter_room("narrow")
	var totals := []
	for method in [RoomEvolver.METHOD_TUNED, RoomEvolver.METHOD_THESIS, RoomEvolver.METHOD_RANDOM]:
		evolver.method = method
		var total := 0.0
		for seed_value in 10:
			total += evolver.score_room(room, evolver.evolve_room(room, seed_value)).total
		totals.append(total)
	check(totals[0] > totals[1] and totals[1] > totals[2], str(totals))
	expect_error("METHOD_ constants")
	evolver.method = 7
	check_eq(evolver.evolve_room(room, 0), [])
	expect_error("population is -1")
	evolver.method = RoomEvolver.METHOD_THESIS
	evolver.thesis_population = -1
	check_eq(evolver.evolve_room(room, 0), [])


func test_an_experiment_is_written_and_a_failed_one_spoils_nothing() -> void:
	var room := starter_room("treasure")
	check(evolver.export_experiment(room, 5, 0, FOLDER), evolver.last_error)
	var scores := FileAccess.get_file_as_string(FOLDER + "/scores.csv")
	check(scores.begins_with("room,run,generation,individual,pattern,score\n" + ADDON))
	for picture in ["heat_map.svg", "layout.svg"]:
		var text := FileAccess.get_file_as_string(FOLDER.path_join(picture))
		check_eq(Image.new().load_svg_from_string(text), OK)
	expect_error("number of runs")
	check(not evolver.export_experiment(room, -1, 0, FOLDER))
	expect_error("Cannot write")
	check(not evolver.export_experiment(room, 1, 0, FOLDER + "/scores.csv"))
	expect_error("not a whole path")
	check(not evolver.export_experiment(room, 1, 0, ""))
	check_eq(FileAccess.get_file_as_string(FOLDER + "/scores.csv"), scores)
	var files := DirAccess.get_files_at(FOLDER)
	check_eq(Array(files), ["heat_map.svg", "layout.svg", "positions.csv", "scores.csv"])
	for file in files:
		DirAccess.remove_absolute(FOLDER.path_join(file))


func test_an_unsound_profile_is_an_error_that_names_the_room() -> void:
	expect_error("narrow.tscn")
	for fault in [["min_objects", 9], ["guard", NAN], ["trap", -2.0], ["max_traps", -2]]:
		var room := starter_room("narrow")
		room.profile.set(fault[0], fault[1])
		check_eq(evolver.evolve_room(room, 0), [])
		check("narrow.tscn" in evolver.last_error and fault[0] in evolver.last_error)
		check_eq(Array(evolver.validate_room(room)), [evolver.last_error])
	evolver.evolve_room(starter_room("narrow"), 0)
	check_eq(evolver.last_error, "")


func test_a_doubtful_profile_is_a_warning_that_names_the_room() -> void:
	for doubt in [
		[{"guard": 0.0}, "every weight"],
		[{"block": 1.0}, "no exit"],
		[{"min_objects": 90, "max_objects": 90}, "free cells hold only"],
	]:
		var room := starter_room("treasure")
		for property in doubt[0]:
			room.profile.set(property, doubt[0][property])
		var warnings := evolver.validate_room(room)
		check(warnings.size() == 1 and "treasure.tscn" in warnings[0], str(warnings))
		expect_warning(doubt[1])
		check(not evolver.evolve_room(room, 0).is_empty())


func test_a_room_that_is_null_or_has_no_floor_is_an_error() -> void:
	expect_error("The room is null")
	check_eq(evolver.evolve_room(null, 0), [])
	var room: RoomVolume = keep(RoomVolume.new())
	room.name = "Hollow"
	room.profile = EncounterProfile.new()
	expect_error("Hollow")
	check_eq(evolver.evolve_room(room, 0), [])
	check_eq(evolver.get_main_path(room), [])
