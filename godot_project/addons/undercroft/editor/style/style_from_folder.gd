@tool
extends Node
## Makes a RoomStyle from a folder of models, gives it to a SpaceBuilder, and shows a level.

const AddonFolder := preload("../shared/addon_folder.gd")
const LevelPreview := preload("../level/level_preview.gd")
const Stages := preload("../shared/stages.gd")

var _preview: LevelPreview
var _dialog: EditorFileDialog
var _builder_id := 0


func _init(preview: LevelPreview) -> void:
	_preview = preview


## `node` is a SpaceBuilder, or a generator that has one.
func ask(node: Node) -> void:
	var builder := node if node is SpaceBuilder else Stages.find(node, "SpaceBuilder")
	if not builder:
		push_error("%s has no SpaceBuilder to give a style to. Add one as its child." % node.name)
		return
	_builder_id = builder.get_instance_id()
	if not _dialog:
		_dialog = EditorFileDialog.new()
		_dialog.file_mode = EditorFileDialog.FILE_MODE_OPEN_DIR
		_dialog.dir_selected.connect(_create)
		add_child(_dialog)
	_dialog.title = "Choose the Folder of an Art Pack"
	_dialog.popup_file_dialog()


func _create(folder: String) -> void:
	var builder := instance_from_id(_builder_id) as SpaceBuilder
	var style := RoomStyle.from_folder(folder) if builder else null
	if not style:
		var text := "No style was made from %s. The Output panel says why." % folder
		EditorInterface.get_editor_toaster().push_toast(text, EditorToaster.SEVERITY_ERROR)
		return
	var path := _free_path(folder)
	var error := ResourceSaver.save(style, path)
	if error != OK:
		push_error("The style could not be saved as %s: %s." % [path, error_string(error)])
		return
	style.take_over_path(path)
	EditorInterface.get_resource_filesystem().update_file(path)
	_give(builder, style)
	if style._describe().has("error"):
		EditorInterface.edit_resource(style)
	elif builder.get_parent() is UndercroftGenerator:
		_preview.generate(builder.get_parent())


func _free_path(folder: String) -> String:
	var path := folder.path_join("style.tres")
	var number := 1
	while FileAccess.file_exists(path):
		number += 1
		path = folder.path_join("style_%d.tres" % number)
	return path


## The style takes the place of the starter's rooms and doors. The designer's own stay.
func _give(builder: SpaceBuilder, style: RoomStyle) -> void:
	var styles := builder.styles.duplicate()
	styles.append(style)
	var rooms := builder.rooms.duplicate()
	rooms.assign(rooms.filter(func(room: PackedScene) -> bool: return not _is_starter(room)))
	var doors := builder.door_scenes.duplicate()
	for key: Variant in builder.door_scenes:
		if _is_starter(doors[key] as PackedScene):
			doors.erase(key)
	var changes: Dictionary = {&"styles": styles, &"rooms": rooms, &"door_scenes": doors}
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Add Style", UndoRedo.MERGE_DISABLE, builder)
	for property: StringName in changes:
		history.add_do_property(builder, property, changes[property])
		history.add_undo_property(builder, property, builder.get(property).duplicate())
	history.commit_action()


func _is_starter(scene: PackedScene) -> bool:
	return scene != null and scene.resource_path.begins_with(AddonFolder.path_of("starter/"))
