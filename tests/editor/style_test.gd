@tool
extends "editor_case.gd"
## From a folder of models to a level, a corrected piece and a kept room.

const Packs := preload("../style/packs.gd")


func test_a_folder_gives_a_level_and_undo_brings_the_starter_rooms_back():
	var generator := await _with_style()
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	check(builder.rooms.is_empty() and builder.door_scenes.is_empty())
	check(FileAccess.file_exists(builder.styles[0].resource_path))
	check(generator.level.is_guaranteed and not generator.level.get_start_room().plan.is_empty())
	await undo()
	await undo()
	check(builder.styles.is_empty() and builder.rooms.size() > 30)


func test_a_piece_is_shown_and_can_be_turned():
	var generator := await _with_style()
	var style: RoomStyle = generator.get_node("SpaceBuilder").styles[0]
	EditorInterface.edit_resource(style)
	await frames()
	var is_wall := func(it: Button) -> bool: return it.tooltip_text.begins_with("walls: ")
	controls("Button").filter(is_wall)[0].pressed.emit()
	check("003.tscn is 4.00 x 4.00 x 0.40 m" in inspector_text(), inspector_text())
	await press("Turn")
	check("003.tscn is 0.40 x 4.00 x 4.00 m" in inspector_text(), inspector_text())
	await press("Reset")
	check("003.tscn is 4.00 x 4.00 x 0.40 m" in inspector_text(), inspector_text())


func test_a_kept_room_has_its_plan_s_cells_and_joins_the_rooms():
	var generator := await _with_style()
	var room := generator.level.get_start_room()
	var doors := generator.level.get_doors().filter(func(door): return room.id in door.rooms)
	await choose(controls("OptionButton")[0], room.id + 1)
	await press("Keep This Room")
	var path := fresh_path()
	_dialog("Save the New Room").file_selected.emit(path)
	await frames()
	check_eq(scene().scene_file_path, path)
	check_eq(scene().symbols, PackedStringArray(["entrance"]))
	check(scene().find_children("*", "ConnectionMarker").size() >= doors.size())
	check_eq(scene().get_node("Floor").mesh_library.resource_path, path.get_basename() + ".meshlib")
	check_eq(generator.get_node("SpaceBuilder").rooms[0].resource_path, path)
	check(generator.generate(5).is_guaranteed)


func _with_style() -> UndercroftGenerator:
	var folder := fresh_path().get_basename()
	Packs.write(Packs.full(), folder)
	var generator: UndercroftGenerator = await open_with("UndercroftGenerator")
	await press("Style from Folder...")
	_dialog("Choose the Folder of an Art Pack").dir_selected.emit(folder)
	await frames()
	return generator


func _dialog(title: String) -> EditorFileDialog:
	for dialog in get_tree().root.find_children("*", "EditorFileDialog", true, false):
		if dialog.visible and dialog.title == title:
			dialog.hide()
			return dialog
	return null
