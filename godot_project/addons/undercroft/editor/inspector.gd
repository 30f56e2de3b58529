@tool
extends EditorInspectorPlugin
## Puts each node's tools at the top of the inspector.

## Emitted after each edit of the open room scene.
signal room_edited

const Controls := preload("shared/inspector_controls.gd")
const EncounterPanel := preload("encounter/encounter_panel.gd")
const KitPanel := preload("room/kit_panel.gd")
const LearnPanel := preload("encounter/learn_panel.gd")
const LevelGizmo := preload("level/level_gizmo.gd")
const LevelPanel := preload("level/level_panel.gd")
const LevelPreview := preload("level/level_preview.gd")
const MarkerSnapping := preload("room/marker_snapping.gd")
const NewRoom := preload("room/new_room.gd")
const PiecesPanel := preload("style/pieces_panel.gd")
const RoomCheckPanel := preload("room/room_check_panel.gd")
const ShapesPanel := preload("shapes/shapes_panel.gd")
const Stages := preload("shared/stages.gd")
const StyleFromFolder := preload("style/style_from_folder.gd")

var _preview: LevelPreview
var _level_gizmo: LevelGizmo
var _new_room: NewRoom
var _new_style: StyleFromFolder


func _init(
	preview: LevelPreview, level_gizmo: LevelGizmo, new_room: NewRoom, new_style: StyleFromFolder
) -> void:
	_preview = preview
	_level_gizmo = level_gizmo
	_new_room = new_room
	_new_style = new_style


func _can_handle(object: Object) -> bool:
	return object is Node or object is RoomStyle


func _parse_property(
	object: Object,
	_type: Variant.Type,
	property: String,
	_hint: PropertyHint,
	_hint_string: String,
	_usage: int,
	_is_wide: bool
) -> bool:
	if object is RoomStyle and property == "shapes":
		add_custom_control(ShapesPanel.new(object))
	return false


func _parse_begin(object: Object) -> void:
	if object is RoomStyle:
		add_custom_control(PiecesPanel.new(object))
		return
	var node := object as Node
	# The three stages of a generator show its buttons too, so that a new setting is easy to try.
	var generator := node.get_parent() if Stages.is_stage(node) else node
	if node is SpaceBuilder or node is UndercroftGenerator:
		var tip := "Make every room from the models of an art pack, as they were downloaded."
		var ask := _new_style.ask.bind(node)
		add_custom_control(Controls.button("Style from Folder...", &"Folder", tip, ask))
	if LevelPreview.is_generator(generator):
		add_custom_control(LevelPanel.new(generator, _preview, _level_gizmo, _new_room))
	if node is SpaceBuilder:
		add_custom_control(KitPanel.new(node, _new_room))
	elif node is RoomVolume:
		for panel: Control in [RoomCheckPanel.new(node), EncounterPanel.new(node)]:
			room_edited.connect(Callable(panel, &"refresh"))
			add_custom_control(panel)
		add_custom_control(LearnPanel.new(node))
	elif node is RoomEvolver:
		add_custom_control(LearnPanel.new(node))
	elif node is ConnectionMarker or node is ReservedCells:
		var tip := "Turn the marker's arrow a quarter turn to the right."
		add_custom_control(Controls.button("Turn", &"RotateRight", tip, MarkerSnapping.turn.bind(node)))
	elif NewRoom.could_be_room(node):
		var tip := "Save a copy of this scene as an Undercroft room, with markers at its openings."
		add_custom_control(Controls.button("Make a Room...", &"Add", tip, _new_room.ask_for.bind(node)))
