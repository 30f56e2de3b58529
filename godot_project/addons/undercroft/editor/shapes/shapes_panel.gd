@tool
extends VBoxContainer
## Shows rooms that a RoomStyle's shape grammar grows, and again whenever its file changes.

const Controls := preload("../shared/inspector_controls.gd")
const PlanPicture := preload("plan_picture.gd")
const COUNT := 6
const ANY_SYMBOL := "(any other symbol)"

var _style: RoomStyle
var _first_seed := 0
var _shown := {}
var _symbol := Controls.option_button("The mission symbol whose rooms are shown.")
var _status := Controls.wrapping_label()
var _pictures := GridContainer.new()


func _init(style: RoomStyle) -> void:
	_style = style
	_pictures.columns = 3
	_symbol.add_item(ANY_SYMBOL)
	_symbol.item_selected.connect(refresh.unbind(1))
	var tip := "Show other rooms. The orange marks are where doorways may go."
	var more := Controls.button("Other Rooms", &"Reload", tip, _show_more)
	# A JSON resource does not tell when it is edited.
	var timer := Timer.new()
	timer.autostart = true
	timer.timeout.connect(refresh)
	for child: Node in [Controls.row([_symbol, more]), _status, _pictures, timer]:
		add_child(child)
	refresh()


func refresh() -> void:
	var symbol := _symbol.get_item_text(_symbol.selected)
	var found: Dictionary = _style._preview_shapes(symbol, _first_seed, COUNT)
	if found == _shown:
		return
	_shown = found
	Controls.free_children(_pictures)
	if "error" in found:
		Controls.show_text(_status, found.error, true)
		return
	Controls.show_text(_status, "\n".join(found.warnings))
	for room: Dictionary in found.rooms:
		_pictures.add_child(PlanPicture.new(room))
	_symbol.clear()
	for own: String in [ANY_SYMBOL] + Array(found.symbols):
		_symbol.add_item(own)
	_symbol.select(found.symbols.find(symbol) + 1)


func _show_more() -> void:
	_first_seed += COUNT
	refresh()
