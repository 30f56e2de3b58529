@tool
extends "res://tests/editor/editor_case.gd"
## The generators' buttons: each is one undo step, and survives saving and reopening.

const Contents := preload("res://tests/shipping/contents.gd")
const Rig := preload("res://tests/space/rig.gd")
const Workshop := preload("res://tests/space/workshop.gd")


func state(generator: Node) -> Dictionary:
	return {
		"seed": generator.seed,
		"level": generator.level.to_json().md5_text() if generator.level else "",
		"contents": Contents.of(scene()),
		"on_ready": generator.generate_on_ready,
		"saved nodes": scene().find_children("*").filter(func(n): return n.owner == scene()).size(),
	}


## Presses, undoes, redoes, saves and reopens. Returns the reopened generator.
func try_button(generator: Node, text: String) -> Node:
	var before := state(generator)
	await press(text)
	var after := state(generator)
	check(after != before, text + " should change something")
	await undo()
	check_eq(state(generator), before, "undo " + text)
	await redo()
	check_eq(state(generator), after, "redo " + text)
	generator = await reopen(generator)
	check_eq(state(generator), after, "reopen after " + text)
	return generator


func try_every_button(type: String) -> void:
	var generator := await open_with(type)
	check(button("Clear").disabled and button("Bake").disabled, "there is no level yet")
	var bare := await save()
	generator = await try_button(generator, "Generate")
	check(state(generator).contents.cells > 0, "the preview should have cells")
	var growth := (await save()).length() - bare.length()
	check(growth < 100, "the preview added %d characters to the scene file" % growth)
	generator = await try_button(generator, "New Seed")
	generator = await try_button(generator, "Clear")
	check_eq(Contents.of(scene()).cells + Contents.of(scene()).things, 0, "after Clear")
	await press("Generate")
	var preview := Contents.of(scene())
	generator = await try_button(generator, "Bake")
	check_eq(Contents.of(scene().get_node("BakedLevel")), preview, "the baked level")
	check_eq(Contents.of(scene()), preview, "the preview should have gone")


func test_dungeon_buttons() -> void:
	await try_every_button("UndercroftGenerator")


func test_platform_buttons() -> void:
	await try_every_button("PlatformGrower")


func test_chunk_buttons() -> void:
	await try_every_button("ChunkExtender")


func test_reroll_changes_one_room_and_reaches_the_game() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	check(button("Reroll Room").disabled, "no room is selected yet")
	var room: int = generator.level.get_spawns("enemy")[0].room
	var elsewhere := func(level: GeneratedLevel) -> Array:
		return level.get_spawns().filter(func(spawn): return spawn.room != room).map(str)
	var others: Array = elsewhere.call(generator.level)
	await choose(button("No room"), room + 1)
	generator = await try_button(generator, "Reroll Room")
	check_eq(elsewhere.call(generator.level), others, "the other rooms")
	var shown := state(generator)
	await press("Generate")
	check_eq(state(generator), shown, "Generate keeps the rerolls")

	var arguments := ["--headless", "--path", ProjectSettings.globalize_path("res://")]
	arguments += ["--script", "res://tests/editor/play.gd", "--", scene().scene_file_path]
	var output := []
	OS.execute(OS.get_executable_path(), arguments, output, true)
	check(shown.level in output[0], "the game should make the same level:\n" + output[0])


func test_undo_returns_the_level_that_older_settings_made() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	var first := state(generator)
	var grammar := generator.get_node("MissionGrammar")
	await edit(grammar, &"grammar", load("res://addons/undercroft/grammars/temple.json"))
	await select(grammar)
	await press("Generate")
	check(state(generator) != first, "another grammar should give another level")
	await undo()
	check_eq(state(generator), first)


func test_a_failure_is_shown_and_changes_nothing() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	var before := state(generator)
	var builder := generator.get_node("SpaceBuilder")
	var rooms: Array[PackedScene] = builder.rooms
	await edit(builder, &"rooms", rooms.filter(func(room): return not "goal" in room.resource_path))
	expect_error("goal")
	await press("New Seed")
	check_eq(state(generator), before)
	check(generator.last_error in inspector_text(), "the error should be in the inspector")
	await undo()
	check_eq(builder.rooms, rooms, "the failure should not be an undo step")


func test_a_bare_generator_gets_its_stages_once() -> void:
	var generator := await open_with("UndercroftGenerator")
	await undo()
	await redo()
	generator = await reopen(generator)
	var types := generator.get_children().map(func(child): return child.get_class())
	check_eq(types, ["MissionGrammar", "SpaceBuilder", "RoomEvolver"])
	var bare: UndercroftGenerator = keep(UndercroftGenerator.new())
	var grammar := MissionGrammar.new()
	grammar.grammar = load("res://addons/undercroft/grammars/cycles.json")
	bare.add_child(grammar)
	check_eq(generator.generate(7).get_hash(), bare.generate(7).get_hash(), "starter content")


func test_a_baked_door_keeps_its_script() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	var count: int = generator.level.get_doors().filter(func(door): return door.instance).size()
	await press("Bake")
	var baked := await reopen(scene().get_node("BakedLevel"))
	var doors := baked.find_children("Door*", "StaticBody3D")
	check(count > 0 and doors.size() == count, "%d of %d doors" % [doors.size(), count])
	check(doors.all(func(door): return door.get_script().is_built_in()))
	check(doors.any(func(door): return door.shuts_again))


func test_a_bake_keeps_what_the_builder_changed_in_a_room() -> void:
	var whole := Workshop.new().room()
	# Every GridMap stays in its room, and so does the light, which Godot would not move.
	for map in Rig.maps(whole):
		map.owner = whole
		map.unique_name_in_owner = true
	whole.add_child(OmniLight3D.new(), true)
	whole.get_node("OmniLight3D").top_level = true
	var scenes := [load(write_scene(whole))]
	var generator := await open_with("UndercroftGenerator")
	generator.get_node("MissionGrammar").grammar = Rig.json(Workshop.GRAMMAR)
	generator.get_node("SpaceBuilder").rooms = Array(scenes, TYPE_OBJECT, &"PackedScene", null)
	await press("Generate")
	var preview := Contents.of(scene())
	check(preview.cells > 0)
	await press("Bake")
	await reopen(scene().get_node("BakedLevel"))
	check_eq(Contents.of(scene()), preview)


func test_the_preview_survives_another_tab() -> void:
	var generator := await open_with("UndercroftGenerator")
	await press("Generate")
	var before := state(generator)
	var path := scene().scene_file_path
	await open(write_scene(Node.new()))
	await open(path)
	check_eq(state(generator), before)


func test_a_duplicate_holds_one_level() -> void:
	for type in ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]:
		var generator := await open_with(type)
		await press("Generate")
		var twin := await add(generator.duplicate(), scene())
		check_eq(Contents.of(twin), Contents.of(generator), type)


func test_baking_a_moved_generator_and_a_scene_root() -> void:
	var moved := await open_with("UndercroftGenerator")
	moved.transform = Transform3D(Basis(Vector3.UP, 0.5), Vector3(7, 1, -3))
	await press("Generate")
	var preview := Contents.of(scene())
	await press("Bake")
	check_eq(Contents.of(scene()), preview, "moved")

	var root := await open(write_scene(UndercroftGenerator.new()))
	await select(root)
	await press("Generate")
	preview = Contents.of(root)
	root = await try_button(root, "Bake")
	check_eq(Contents.of(root), preview, "scene root")
