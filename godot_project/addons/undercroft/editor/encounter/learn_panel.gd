@tool
extends VBoxContainer
## The Learn Profile button of a RoomVolume or a RoomEvolver, and what it found.

const Controls := preload("../shared/inspector_controls.gd")
const PlacedExamples := preload("placed_examples.gd")

const HOW := (
	"Place a few enemies, chests and traps in some rooms first. A node counts if it is named Enemy,"
	+ " Chest, Treasure or Trap, is in the group enemy, treasure or trap, or is a spawn scene."
)

var _node: Node
var _profile: EncounterProfile
var _summary := Controls.wrapping_label()
var _problems := Controls.wrapping_label()
var _actions := HBoxContainer.new()


func _init(node: Node) -> void:
	_node = node
	var tip := "Find a profile that fills rooms in the way that you have filled them. " + HOW
	add_child(Controls.button("Learn Profile", &"Search", tip, _learn))
	if node is RoomVolume:
		tip = "Give the learnt profile to this room."
		_actions.add_child(Controls.button("Use Here", &"Edit", tip, _use))
	tip = "Save the learnt profile as a file, which you can give to any room."
	_actions.add_child(Controls.button("Save As...", &"Save", tip, _ask_for_path))
	for control: Control in [_summary, _problems, _actions]:
		add_child(control)
		control.hide()


func _learn() -> void:
	var evolver := _node as RoomEvolver if _node is RoomEvolver else RoomEvolver.new()
	var found := PlacedExamples.new(EditorInterface.get_edited_scene_root(), evolver)
	var learnt := {"problems": "\n".join(found.errors) if found.errors else HOW}
	if found.examples and not found.errors:
		learnt = evolver._preview_profile(found.examples)
	if evolver != _node:
		evolver.free()
	_profile = learnt.get("profile")
	Controls.show_text(_summary, _profile.get_meta(&"summary") if _profile else "")
	Controls.show_text(_problems, learnt.problems, true)
	_actions.visible = _profile != null


func _use() -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Use Learnt Profile", UndoRedo.MERGE_DISABLE, _node)
	history.add_do_property(_node, &"profile", _profile)
	history.add_undo_property(_node, &"profile", _node.profile)
	history.commit_action()


func _ask_for_path() -> void:
	var dialog := EditorFileDialog.new()
	dialog.file_mode = EditorFileDialog.FILE_MODE_SAVE_FILE
	dialog.add_filter("*.tres", "EncounterProfile")
	dialog.current_file = "learnt.tres"
	dialog.file_selected.connect(_save)
	dialog.file_selected.connect(dialog.queue_free.unbind(1))
	dialog.canceled.connect(dialog.queue_free)
	add_child(dialog)
	dialog.popup_file_dialog()


func _save(path: String) -> void:
	var error := ResourceSaver.save(_profile, path)
	if error:
		var text := 'Cannot write "%s": %s. Choose another file.' % [path, error_string(error)]
		Controls.show_text(_problems, text, true)
	else:
		_profile.take_over_path(path)
