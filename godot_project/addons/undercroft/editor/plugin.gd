@tool
extends EditorPlugin
## Adds Undercroft's tools to the editor.
##
## The extension's own plugin adds this node as its child, so the user has nothing to enable. The
## tools are in these folders:
## - level/: a generator's buttons, its preview and its pins.
## - bake/: turns a preview into plain nodes.
## - room/: makes and checks room scenes.
## - style/: makes a RoomStyle from a folder, and shows how its pieces were understood.
## - encounter/: previews encounters, learns profiles, and plots threat and reward.
## - mission/: the Mission panel.
## - export/: completes an export of selected scenes.
## - shared/: what several of these folders use.

const StarterExport := preload("export/starter_export.gd")
const Inspector := preload("inspector.gd")
const LevelGizmo := preload("level/level_gizmo.gd")
const LevelPreview := preload("level/level_preview.gd")
const MarkerGizmo := preload("room/marker_gizmo.gd")
const MarkerSnapping := preload("room/marker_snapping.gd")
const MissionDock := preload("mission/mission_dock.gd")
const NewRoom := preload("room/new_room.gd")
const Pins := preload("level/pins.gd")
const RoomGizmo := preload("room/room_gizmo.gd")
const Stages := preload("shared/stages.gd")
const StyleFromFolder := preload("style/style_from_folder.gd")

const NEW_ROOM := "New Undercroft Room..."

var _preview := LevelPreview.new()
var _snapping := MarkerSnapping.new()
var _level_gizmo := LevelGizmo.new(_preview)
var _gizmos: Array[EditorNode3DGizmoPlugin] = [
	_level_gizmo, Pins.new(), RoomGizmo.new(), MarkerGizmo.new()
]
var _new_room := NewRoom.new()
var _new_style := StyleFromFolder.new(_preview)
var _inspector := Inspector.new(_preview, _level_gizmo, _new_room, _new_style)
var _export := StarterExport.new()
var _dock := MissionDock.new()


func _enter_tree() -> void:
	add_inspector_plugin(_inspector)
	add_export_plugin(_export)
	for gizmo: EditorNode3DGizmoPlugin in _gizmos:
		add_node_3d_gizmo_plugin(gizmo)
	add_child(_new_room)
	add_child(_new_style)
	add_tool_menu_item(NEW_ROOM, _new_room.ask)
	add_control_to_bottom_panel(_dock, "Mission")
	get_tree().node_added.connect(_on_node_added)
	get_undo_redo().history_changed.connect(_after_edit, CONNECT_DEFERRED)
	get_undo_redo().version_changed.connect(_after_edit, CONNECT_DEFERRED)
	EditorInterface.get_selection().selection_changed.connect(_on_selection_changed)
	# A scene may already be open when the addon is unpacked.
	var scene := EditorInterface.get_edited_scene_root()
	if scene:
		for node: Node in [scene] + scene.find_children("*"):
			_on_node_added(node)


func _exit_tree() -> void:
	get_tree().node_added.disconnect(_on_node_added)
	get_undo_redo().history_changed.disconnect(_after_edit)
	get_undo_redo().version_changed.disconnect(_after_edit)
	EditorInterface.get_selection().selection_changed.disconnect(_on_selection_changed)
	remove_control_from_bottom_panel(_dock)
	_dock.free()
	remove_tool_menu_item(NEW_ROOM)
	for gizmo: EditorNode3DGizmoPlugin in _gizmos:
		remove_node_3d_gizmo_plugin(gizmo)
	remove_export_plugin(_export)
	remove_inspector_plugin(_inspector)


func _save_external_data() -> void:
	# The editor asks once more while it quits, when the dock has gone.
	if is_inside_tree():
		_dock.save_all()


func _get_unsaved_status(for_scene: String) -> String:
	return "" if for_scene or not is_inside_tree() else _dock.get_unsaved_status()


func _on_node_added(node: Node) -> void:
	if LevelPreview.is_generator(node) or node is RoomVolume:
		# This is deferred, because the editor sets a new node's owner after adding it.
		_prepare_node.call_deferred(node.get_instance_id())


## Prepares a room or a generator that has just appeared in the open scene.
func _prepare_node(id: int) -> void:
	var node := instance_from_id(id) as Node
	var scene := EditorInterface.get_edited_scene_root()
	if not node or not scene or not node.is_inside_tree():
		return
	if node is RoomVolume:
		if node == scene:
			_snapping.watch(node)
	elif node == scene or (node.owner and scene.is_ancestor_of(node)):
		if node is UndercroftGenerator and scene in [node, node.owner]:
			Stages.complete(node, scene)
		_preview.reopen(node)


## Updates the pins and the open room's tools after every edit. Painting a cell changes no property
## of the room, so no other signal would report it.
func _after_edit() -> void:
	if EditorInterface.get_edited_scene_root():
		Pins.snap_all(EditorInterface.get_edited_scene_root())
	var room := EditorInterface.get_edited_scene_root() as RoomVolume
	if not room:
		return
	_snapping.snap_moved(room)
	for node: Node in [room] + room.find_children("*", "Marker3D"):
		node.update_configuration_warnings()
		(node as Node3D).update_gizmos()
	_inspector.room_edited.emit()


func _on_selection_changed() -> void:
	for node: Node in EditorInterface.get_selection().get_selected_nodes():
		var grammar := Stages.find(node, "MissionGrammar") if node is UndercroftGenerator else node
		if grammar is MissionGrammar:
			_dock.edit(grammar)
			return
