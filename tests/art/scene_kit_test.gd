extends "../judge/judge_case.gd"
## The shipped kit of scenes and CSG, as its example scene lists it.

const FOLDER := "res://addons/undercroft/scene_kit/"
const EXAMPLE := preload(FOLDER + "example.tscn")


func test_the_judge_passes_it():
	var used := await sweep(generator_of(_rooms()))
	check(used.is_empty() or "terrace" in used, "some levels have the room with two heights")


func test_it_builds_every_shipped_grammar_and_uses_every_room():
	var unused := Array(DirAccess.get_files_at(FOLDER + "rooms"))
	for grammar: String in Rig.ALL_SHIPPED:
		var generator: UndercroftGenerator = keep(Rig.generator(grammar, _rooms()))
		generator.get_node("RoomEvolver").spawn_scenes = load(Rig.STARTER).get_meta("spawn_scenes")
		var survey := LevelSurvey.new()
		survey.begin(generator)
		survey.run(100)
		check_eq([survey.get_seed_count(), survey.get_failure_count()], [100, 0], grammar)
		if not check(generator.generate(1) != null, grammar):
			return
		check_eq(await Judge.new().faults(generator), [], grammar)
		for room in generator.level.get_rooms():
			unused.erase(room.scene.get_file())
		generator.free()
	check_eq(unused, [])


func test_the_example_shows_a_level_and_makes_another_on_a_key():
	var example: Node = keep(EXAMPLE.instantiate())
	var generator: UndercroftGenerator = example.get_node("Generator")
	check_eq(await Judge.new().faults(generator), [])
	var first := generator.level
	var press := InputEventAction.new()
	press.action = "ui_accept"
	press.pressed = true
	get_viewport().push_input(press)
	if check(generator.level != first, "there is a new level"):
		for room in generator.level.get_rooms():
			var camera: Camera3D = example.get_node("Camera")
			check(not camera.is_position_behind(room.bounds.get_center()), "the camera faces it")


func _rooms() -> Array:
	var example := EXAMPLE.instantiate()
	var rooms: Array = example.get_node("Generator/SpaceBuilder").rooms
	example.free()
	return rooms
