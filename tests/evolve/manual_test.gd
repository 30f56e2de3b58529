extends "res://tests/evolve/evolve_case.gd"
## Runs the examples of the guide, as they stand in its page.

const Manual := preload("res://tests/manual.gd")
const PAGE := "guides/tune-encounters.md"


func test_the_patroller_walks_its_whole_round() -> void:
	var room := starter_room("narrow")
	room.profile.block = 0.0
	var enemy: Node3D = Manual.instance(PAGE, 0)
	enemy.spawn = keep(RoomEvolver.new()).evolve_room(room, 0)[0]
	enemy.transform = enemy.spawn.transform
	keep(enemy)
	var visited := []
	for step in 1000:
		enemy._process(0.25)
		visited.append(enemy.position)
	check(enemy.spawn.waypoints.size() > 1 and Array(enemy.spawn.waypoints).all(visited.has))


func test_the_study_scores_a_room_and_writes_its_files() -> void:
	var score: Dictionary = keep(Manual.instance(PAGE, 1)).study(
		ADDON + "starter/rooms/narrow.tscn"
	)
	check_eq(score.keys(), ["total", "block", "patrol"])
	var files := DirAccess.get_files_at("user://experiment")
	check_eq(files.size(), 4)
	for file in files:
		DirAccess.remove_absolute("user://experiment".path_join(file))


func test_the_scripted_table_fills_a_room_within_its_threat() -> void:
	var evolver: RoomEvolver = keep(Manual.instance("guides/spawn-tables.md", 0))
	var variants := evolver.evolve_room(starter_room("hall"), 1).map(func(it): return it.variant)
	check_eq(variants.count("rat") + 4 * variants.count("ogre"), 7)
