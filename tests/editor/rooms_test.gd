@tool
extends "res://tests/editor/editor_case.gd"
## The tools for making rooms.

const Box := preload("res://tests/art/box.gd")
const EncounterPreview := preload("res://addons/undercroft/editor/encounter/encounter_preview.gd")
const LevelGizmo := preload("res://addons/undercroft/editor/level/level_gizmo.gd")
const SolutionWalk := preload("res://addons/undercroft/editor/level/solution_walk.gd")
const Workshop := preload("res://tests/space/workshop.gd")
const TEMPLATE := "res://addons/undercroft/editor/room/template.tscn"


func open_room() -> RoomVolume:
	var room: RoomVolume = await open(write_scene(load(TEMPLATE).instantiate()))
	await select(room)
	return room


func save_new_room_as(path: String, title := "New Room...") -> void:
	await press(title)
	var dialogs := get_tree().root.find_children("*", "EditorFileDialog", true, false)
	var dialog: Window = dialogs.filter(func(found): return found.visible)[0]
	dialog.hide()
	dialog.file_selected.emit(path)
	await frames()


func test_a_new_room_joins_the_kit_and_is_used() -> void:
	var generator := await open_with("UndercroftGenerator")
	var builder := generator.get_node("SpaceBuilder")
	var level_path := scene().scene_file_path
	var rooms: Array = builder.rooms.duplicate()
	var path := fresh_path()
	await select(builder)
	await save_new_room_as(path)
	check(scene() is RoomVolume and scene().scene_file_path == path, "the room should be open")
	await edit(scene(), &"weight", 1000.0)
	check(not "template" in await save(), "the room should not depend on the template")

	await open(level_path)
	await select(builder)
	await press("Generate")
	check(generator.level.get_rooms().any(func(room): return room.scene == path), "it is used")
	expect_error("exists")
	await save_new_room_as(path)
	check("1000" in FileAccess.get_file_as_string(path), "a room is never written over")
	await undo()
	await undo()
	check_eq(builder.rooms, rooms)


func test_a_moved_marker_snaps_within_the_same_undo_step() -> void:
	var marker: Node3D = (await open_room()).get_node("Exit")
	var before := marker.transform
	await edit(marker, &"transform", Transform3D(Basis(Vector3.UP, 1.3), Vector3(0.4, -0.1, 8.9)))
	var west := Basis(Vector3.FORWARD, Vector3.UP, Vector3.RIGHT)
	check_eq(marker.transform, Transform3D(west, Vector3(1.5, 1, 7.5)))
	await undo()
	check_eq(marker.transform, before)
	await redo()
	marker = await reopen(marker)
	check_eq(marker.transform, Transform3D(west, Vector3(1.5, 1, 7.5)))
	await press("Turn")
	check_eq(marker.basis, Basis.IDENTITY, "a right turn from west faces north")
	await undo()
	check_eq(marker.basis, west)


func test_markers_that_are_not_moved_stay_put() -> void:
	var room: Node = load(TEMPLATE).instantiate()
	room.get_node("Exit").position = Vector3(7, 0, 0.25)
	room = await open(write_scene(room))
	await edit(room, &"weight", 2.0)
	await edit(room.get_node("Exit"), &"position", Vector3(4, 0, 1))
	await undo()
	check_eq(room.get_node("Exit").position, Vector3(7, 0, 0.25))


func test_open_sky_is_suggested_for_a_room_with_no_ceiling() -> void:
	var room: RoomVolume = await open(write_scene(Workshop.new().room()))
	await select(room)
	check(button("Turn On Open Sky").is_visible_in_tree())
	await press("Turn On Open Sky")
	check(room.open_sky and not button("Turn On Open Sky").is_visible_in_tree())
	await undo()
	check(not room.open_sky)


func test_the_overlay_follows_the_room() -> void:
	var room := await open_room()
	check_eq(room._inspect().floor.size(), 25)
	check_eq(room._inspect().leaks.size(), 0)
	var path := EncounterPreview.new(room).path
	path.sort()
	check_eq(path, range(5).map(func(z): return Vector3i(2, 0, z)))
	room.get_node("Floor").set_cell_item(Vector3i(2, 0, 2), GridMap.INVALID_CELL_ITEM)
	check_eq(room._inspect().floor.size(), 24)
	var hole := AABB(Vector3(6, -1, 6), Vector3(3, 2, 3))
	var leaks := Array(room._inspect().leaks)
	check(leaks and leaks.all(hole.has_point), "the hole leaks, and nothing else")
	check(not Array(room._inspect().places).any(hole.grow(-0.2).has_point), "nobody stands in it")
	check_eq(EncounterPreview.new(room).path.size(), 7, "the path goes round the hole")
	await edit(room.get_node("Exit"), &"position", Vector3(90, 0, 0))
	check_eq(room._inspect().keys(), ["messages"], "a broken room has no overlay, and logs nothing")
	await press("Select Exit")
	check_eq(EditorInterface.get_selection().get_selected_nodes(), [room.get_node("Exit")])


func test_a_generator_s_error_opens_the_room_and_selects_its_marker() -> void:
	var room: Node = load(TEMPLATE).instantiate()
	room.get_node("Exit").position = Vector3(90, 0, 0)
	var path := write_scene(room)
	var generator := await open_with("UndercroftGenerator")
	var builder := generator.get_node("SpaceBuilder")
	builder.rooms = builder.rooms + Array([load(path)], TYPE_OBJECT, &"PackedScene", null)
	expect_error("off the floor")
	await press("Generate")
	await press("Select Exit")
	check_eq(scene().scene_file_path, path)
	check_eq(EditorInterface.get_selection().get_selected_nodes(), [scene().get_node("Exit")])


func test_a_scene_becomes_a_room_with_markers_at_its_openings() -> void:
	for is_root_solid in [false, true]:
		var shell := Box.shell(Vector3(8, 4, 6))
		Box.cut(shell, Vector3(1, 0, -3), 0)
		Box.cut(shell, Vector3(4, 0, 0), 3)
		var root: Node3D = shell if is_root_solid else Node3D.new()
		if not is_root_solid:
			root.add_child(shell, true)
		var source := write_scene(root)
		var before := FileAccess.get_file_as_string(source)
		await select(await open(source))
		var path := fresh_path()
		await save_new_room_as(path, "Make a Room...")
		if not check(scene() is RoomVolume and scene().scene_file_path == path, "the room is open"):
			return
		var markers := scene().find_children("*", "ConnectionMarker")
		check_eq(markers.map(func(it): return str(it.name)), ["North", "East"])
		var messages := Array(scene()._inspect().messages)
		check_eq(messages.map(func(it): return "a plain box closes" in it), [true, true])
		check_eq(FileAccess.get_file_as_string(source), before)
		markers[1].free()
		await select(scene())
		await press("Find Doorways")
		check(scene().get_node("East").position.distance_to(Vector3(4, -1.75, 0)) < 0.01)
		await press("Find Doorways")
		check("No opening" in inspector_text(), inspector_text())
		await undo()
		check(not scene().has_node("East") and scene().has_node("North"))


func test_the_encounter_preview_scores_by_pattern_and_saves_nothing() -> void:
	var room := await open_room()
	await press("Preview Encounter")
	check("Give the room a Profile" in inspector_text(), inspector_text())
	await press("Hide")
	var profile := EncounterProfile.new()
	profile.block = 1.0
	profile.patrol = 0.5
	profile.min_objects = 2
	profile.max_objects = 2
	await edit(room, &"profile", profile)
	var file := await save()
	await press("Preview Encounter")
	var score := EncounterPreview.new(room).score
	for text in ["enemy: 2", "Block\n%.2f" % score.block, "Patrol\n%.2f" % score.patrol]:
		check(text in inspector_text(), text + " should be in\n" + inspector_text())
	check_eq(await save(), file)
	await edit(profile, &"max_objects", 1)
	check("min_objects" in inspector_text(), "a bad profile is explained in place")
	await press("Hide")
	check(not "Total" in inspector_text(), "Hide removes the score")


func test_item_roles_are_listed_and_corrected() -> void:
	var builder: Node = (await open_with("UndercroftGenerator")).get_node("SpaceBuilder")
	await select(builder)
	await press("Item Roles")
	var list := func() -> OptionButton:
		return controls("OptionButton").filter(func(c): return "crates" in c.tooltip_text)[0]
	check_eq(list.call().text, "decor (by name)")
	await choose(list.call(), 4)
	check_eq(builder.item_roles, {"decor_crates": "block"})
	await undo()
	check_eq([builder.item_roles, list.call().text], [{}, "decor (by name)"])
	await redo()
	builder = await reopen(builder)
	check_eq(list.call().text, "block")
	await choose(list.call(), 0)
	check_eq(builder.item_roles, {})
	await press("Item Roles")


func test_the_route_is_one_walk_and_a_ray_finds_its_room() -> void:
	var generator := await open_with("UndercroftGenerator")
	generator.transform = Transform3D(Basis(Vector3.UP, 0.5), Vector3(7, 1, -3))
	for grammar in ["isaac", "temple", "loops"]:
		var file := "res://addons/undercroft/grammars/%s.json" % grammar
		generator.get_node("MissionGrammar").grammar = load(file)
		await press("Generate")
		await press("Show Floor and Route")
		var level: GeneratedLevel = generator.level
		var route := SolutionWalk.cells_of(level)
		check_eq(route[0], level.get_spawns("start")[0].cell)
		check_eq(route[-1], level.get_spawns("goal")[0].cell)
		for index in range(1, route.size()):
			var step := (route[index] - route[index - 1]).abs()
			check(step.x + step.z <= 1 and step.y <= 1, "the route jumps at %s" % route[index])
		for room in level.get_rooms():
			var above := level.cell_to_world(room.get_walkable_cells()[0]) + Vector3.UP * 0.5
			check_eq(LevelGizmo.room_on_ray(level, above, Vector3.DOWN), room.id)
		check_eq(LevelGizmo.room_on_ray(level, Vector3.UP * 1000, Vector3.UP), -1)
	await press("Show Floor and Route")
