@tool
extends Node
## Makes a new room scene, from the template, from one of the designer's scenes, or from a room
## that a style made.

const AddonFolder := preload("../shared/addon_folder.gd")
const DoorwayFinder := preload("doorway_finder.gd")
const KeptRoom := preload("../style/kept_room.gd")

const TEMPLATE := "editor/room/template.tscn"
const VIEW: Dictionary = {
	"position": Vector3(7.5, 0.0, 7.5), "distance": 21.0, "x_rotation": 1.1, "y_rotation": -0.3
}

var _dialog: EditorFileDialog
var _builder_id := 0
## The instance id of the scene to make the room from, or 0 for the template.
var _source_id := 0
## The made room to keep, if that is what was asked for.
var _kept: PackedScene


## Whether to offer "Make a Room..." for a node. It must be the root of the open scene, and that
## scene must have something to walk on and not be a level.
static func could_be_room(node: Node) -> bool:
	if node != EditorInterface.get_edited_scene_root() or not node is Node3D:
		return false
	var has := func(type: String) -> bool:
		return node.is_class(type) or not node.find_children("*", type).is_empty()
	var is_other: bool = ["UndercroftGenerator", "SpaceBuilder", "CharacterBody3D"].any(has)
	return not is_other and ["GridMap", "StaticBody3D", "CSGShape3D", "MeshInstance3D"].any(has)


## Asks where to save a room that is made from the open scene, which stays as it is.
func ask_for(scene: Node3D) -> void:
	ask()
	_source_id = scene.get_instance_id()
	var path := scene.scene_file_path
	if path:
		_dialog.current_path = path.get_basename() + "_room.tscn"


## Asks where to save a room that a style made. The builder's levels may then use it too.
func ask_to_keep(room: GeneratedRoom, builder: SpaceBuilder) -> void:
	ask(builder)
	_kept = room._to_scene()
	_dialog.current_file = (room.symbol if room.symbol else "corridor").validate_filename() + ".tscn"


## Asks where to save the room. With a `builder`, the room is also added to its `rooms`.
func ask(builder: SpaceBuilder = null) -> void:
	_builder_id = builder.get_instance_id() if builder else 0
	_source_id = 0
	_kept = null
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
	var source := instance_from_id(_source_id) as Node3D
	var template: PackedScene = _kept if _kept else load(AddonFolder.path_of(TEMPLATE))
	var room: Node = _room_from(source) if source else template.instantiate()
	if _kept and not KeptRoom.save_library(room, path):
		room.free()
		return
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
	if not source:
		_frame(path)
	EditorInterface.open_scene_from_path(path)
	EditorInterface.set_main_screen_editor("3D")


## Makes a room that holds a copy of a scene, with the edits that are not saved yet.
func _room_from(source: Node3D) -> RoomVolume:
	var packed := PackedScene.new()
	packed.pack(source)
	var copy: Node3D = packed.instantiate(PackedScene.GEN_EDIT_STATE_MAIN)
	var room := RoomVolume.new()
	room.symbols = ["normal", "explore", "test"]
	if copy.get_class() == "Node3D" and not copy.get_script():
		copy.replace_by(room, true)
		room.scene_file_path = ""
		copy.free()
	else:
		var owned := copy.find_children("*").filter(func(it: Node) -> bool: return it.owner == copy)
		copy.scene_file_path = ""
		room.add_child(copy)
		for node: Node in [copy] + owned:
			node.owner = room
	for marker: ConnectionMarker in DoorwayFinder.propose(room):
		room.add_child(marker, true)
		marker.owner = room
	return room


## Sets the view with which the new room opens, which would otherwise be inside the room's corner.
## No call moves the editor's camera, so this writes the file in which the editor remembers it.
func _frame(path: String) -> void:
	var state := ConfigFile.new()
	state.set_value("editor_states", "3D", {"viewports": [VIEW]})
	var file := "%s-editstate-%s.cfg" % [path.get_file(), path.md5_text()]
	state.save(EditorInterface.get_editor_paths().get_project_settings_dir().path_join(file))
