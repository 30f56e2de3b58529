@tool
extends VBoxContainer
## Shows how each piece of a RoomStyle was understood, and lets the designer correct that.

const Controls := preload("../shared/inspector_controls.gd")
const PiecePicture := preload("piece_picture.gd")

## What the picture of a piece should show, for the lists in which it matters.
const RIGHT: Dictionary[String, String] = {
	"floors": "You should see the side that the player walks on.",
	"walls": "You should see the side that faces the room.",
	"doorways": "You should see the side that faces the room, with no door.",
	"corners": "The blue box is the part that is used.",
	"stairs": "They should climb away from you.",
	"ceilings": "You should see the side that faces the room.",
}
const FLAT: Array[String] = ["floors", "ceilings"]

var _style: RoomStyle
var _pieces: Array = []
var _selected := -1
var _summary := Controls.wrapping_label()
var _pictures := HFlowContainer.new()
var _details := Controls.wrapping_label()
var _tools := VBoxContainer.new()
var _offsets: Array[EditorSpinSlider] = []


func _init(style: RoomStyle) -> void:
	_style = style
	var turn := Controls.button("Turn", &"RotateLeft", "Turn the piece a quarter turn.", _turn)
	var flip := Controls.button("Flip", &"MirrorX", "Show the piece's other side.", _flip)
	var tip := "Tip the piece over, for a model that lies on its back."
	var tip_over := Controls.button("Tip", &"ToolRotate", tip, _add.bind("tips", 1))
	var reset := Controls.button("Reset", &"Reload", "Forget the corrections.", _correct.bind({}))
	_tools.add_child(Controls.row([turn, flip]))
	_tools.add_child(Controls.row([tip_over, reset]))
	var move := Controls.row([])
	for axis: int in 3:
		move.add_child(_offset_slider(axis))
	_tools.add_child(move)
	for child: Control in [_summary, _pictures, _details, _tools]:
		add_child(child)
	var history := EditorInterface.get_editor_undo_redo()
	history.history_changed.connect(_refresh, CONNECT_DEFERRED)
	history.version_changed.connect(_refresh, CONNECT_DEFERRED)
	_refresh()


func _offset_slider(axis: int) -> EditorSpinSlider:
	var slider := EditorSpinSlider.new()
	slider.label = "xyz"[axis]
	slider.tooltip_text = "Move the piece's look, in metres. Its collision stays."
	slider.min_value = -10.0
	slider.max_value = 10.0
	slider.step = 0.01
	slider.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	slider.value_changed.connect(_move.bind(axis))
	_offsets.append(slider)
	return slider


func _refresh() -> void:
	var described := _style._describe()
	var text: String = described.get("error", "")
	if not text:
		var cell: Vector3 = described.cell_size
		var sizes: Array = [cell.x, cell.y, cell.z, described.opening.x, described.opening.y]
		text = "Cells of %.2f x %.2f x %.2f m. Doorways of %.2f x %.2f m.\n" % sizes
		text += described.warnings
	Controls.show_text(_summary, text.strip_edges(), described.has("error"))
	_pieces = described.pieces
	Controls.free_children(_pictures)
	var group := ButtonGroup.new()
	for number: int in _pieces.size():
		var picture := PiecePicture.new(_pieces[number])
		picture.button_group = group
		picture.button_pressed = number == _selected
		picture.pressed.connect(_select.bind(number))
		_pictures.add_child(picture)
	_select(_selected if _selected < _pieces.size() else -1)


func _select(number: int) -> void:
	_selected = number
	_tools.visible = number >= 0 and _pieces[number].scene != null
	if not _tools.visible:
		Controls.show_text(_details, "Click a piece to check or correct it." if _pieces else "")
		return
	var piece: Dictionary = _pieces[number]
	Controls.show_text(_details, piece.error if piece.has("error") else _words(piece))
	for axis: int in 3:
		_offsets[axis].set_value_no_signal(_correction().get("offset", Vector3.ZERO)[axis])


func _words(piece: Dictionary) -> String:
	var extent: Vector3 = piece.box.size
	var text := "%s is %.2f x %.2f x %.2f m. " % [piece.name, extent.x, extent.y, extent.z]
	if piece.list == "walls" and not piece.has_back:
		text += "It has one face. "
	if piece.has("opening"):
		text += "Its opening is %.2f x %.2f m. " % [piece.opening.x, piece.opening.y]
	if piece.has_leaf:
		text += "Its door was taken out. "
	return text + RIGHT.get(piece.list, "")


func _correction() -> Dictionary:
	return _style._corrections.get(_pieces[_selected].scene, {})


func _turn() -> void:
	_add("turns", 1)


func _flip() -> void:
	_add("flips" if _pieces[_selected].list in FLAT else "turns", 2)


func _add(key: String, quarters: int) -> void:
	_correct(_correction().merged({key: (_correction().get(key, 0) + quarters) % 4}, true))


func _move(value: float, axis: int) -> void:
	var offset: Vector3 = _correction().get("offset", Vector3.ZERO)
	offset[axis] = value
	_correct(_correction().merged({"offset": offset}, true), UndoRedo.MERGE_ENDS)


func _correct(correction: Dictionary, merge := UndoRedo.MERGE_DISABLE) -> void:
	var corrections := _style._corrections.duplicate()
	corrections[_pieces[_selected].scene] = correction
	if correction.is_empty():
		corrections.erase(_pieces[_selected].scene)
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Correct Piece", merge, _style)
	history.add_do_property(_style, &"_corrections", corrections)
	history.add_undo_property(_style, &"_corrections", _style._corrections.duplicate())
	history.commit_action()
	EditorInterface.set_object_edited(_style, true)
