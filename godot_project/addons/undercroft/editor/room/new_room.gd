@tool
extends Node
## Starts a room scene from the template.

const TEMPLATE := "res://addons/undercroft/editor/room/template.tscn"
const VIEW: Dictionary = {
	"position": Vector3(7.5, 0.0, 7.5), "distance": 21.0, "x_rotation": 1.1, "y_rotation": -0.3
}

var _dialog: EditorFileDialog
var _builder_id := 0


## Asks where to save the room. With a `builder`, the room also joins its `rooms`.
func ask(builder: SpaceBuilder = null) -> void:
	_builder_id = builder.get_instance_id() if builder else 0
	if not _dialog:
		_dialog = EditorFileDialog.new()
		_dialog.file_mode = EditorFileDialog.FILE_MODE_SAVE_FILE
		_dialog.title = "Save the New Room"
		_dialog.add_filter("*.tscn", "Room scenes")
		_dialog.file_selected.connect(_create)
		add_child(_dialog)
	_dialog.current_file = "new_room.tscn"
	_dialog.popup_file_dialog()


func _create(path: String) -> void:
	# Undo could not bring back a room that was written over.
	if FileAccess.file_exists(path):
		push_error("%s exists and was left as it is. Give the new room another name." % path)
		return
	var room := (load(TEMPLATE) as PackedScene).instantiate()
	room.name = path.get_file().get_basename().to_pascal_case()
	var scene := PackedScene.new()
	scene.pack(room)
	room.free()
	var error := ResourceSaver.save(scene, path)
	if error != OK:
		push_error("The room could not be saved as %s: %s." % [path, error_string(error)])
		return
	EditorInterface.get_resource_filesystem().update_file(path)
	var builder := instance_from_id(_builder_id) as SpaceBuilder
	if builder:
		var rooms := builder.rooms.duplicate()
		rooms.append(load(path))
		var history := EditorInterface.get_editor_undo_redo()
		history.create_action("Add Room", UndoRedo.MERGE_DISABLE, builder)
		history.add_do_property(builder, &"rooms", rooms)
		history.add_undo_property(builder, &"rooms", builder.rooms.duplicate())
		history.commit_action()
	_frame(path)
	EditorInterface.open_scene_from_path(path)
	EditorInterface.set_main_screen_editor("3D")


## A scene opens with the view inside the room's corner, and no call moves the editor's camera. So
## this writes the view that the editor remembers for the scene.
func _frame(path: String) -> void:
	var state := ConfigFile.new()
	state.set_value("editor_states", "3D", {"viewports": [VIEW]})
	var file := "%s-editstate-%s.cfg" % [path.get_file(), path.md5_text()]
	state.save(EditorInterface.get_editor_paths().get_project_settings_dir().path_join(file))
