@tool
extends VBoxContainer
## The Draw tab. It edits the grammar's drawn map, and marks its errors.

const Controls := preload("../dock_controls.gd")
const DrawnMap := preload("../data/drawn_map.gd")
const GrammarDraft := preload("../data/grammar_draft.gd")
const MapEditor := preload("../graphs/map_editor.gd")

## A map with more rooms and doors than this must be edited as text. It would make the editor slow.
const MAX_PARTS := 500

var map := MapEditor.new()
var error_text: RichTextLabel

var _draft: GrammarDraft
var _grammar: MissionGrammar
var _seed := 0
var _tools: Array[Button] = []
var _softlocks := CheckBox.new()
var _hint: Label


func _init() -> void:
	name = "Draw"
	var bar := Controls.row(self)
	Controls.button(bar, "New Drawing", &"", func() -> void: _replace("New Drawing", DrawnMap.blank()))
	Controls.button(bar, "From Mission", &"", _draw_mission)
	bar.add_child(VSeparator.new())
	_tools.append(Controls.button(bar, "Add Room", &"", _add_room))
	_tools.append(Controls.button(bar, "Set Start", &"", _set_start))
	_tools.append(Controls.button(bar, "Arrange", &"", _arrange))
	_tools.append(Controls.button(bar, "Show All", &"CenterView", map.fit))
	_tools.append(_softlocks)
	_softlocks.text = "Allow Softlocks"
	_softlocks.tooltip_text = "Accept a map that can be won, even if a player can get stuck in it."
	_softlocks.toggled.connect(_allow_softlocks)
	bar.add_child(_softlocks)
	_hint = Controls.short_label(bar)
	Controls.add_expanded(self, map)
	map.edited.connect(_edit)
	error_text = Controls.text_area(self)


## `grammar` is a node that uses the draft, and `level_seed` is the seed of the Mission tab.
func display(draft: GrammarDraft, grammar: MissionGrammar, level_seed: int) -> void:
	var is_another := draft != _draft or not map.visible
	_draft = draft
	_grammar = grammar
	_seed = level_seed
	var drawing := DrawnMap.new(draft.get_data())
	map.visible = drawing.is_editable() and drawing.rooms.size() + drawing.doors.size() <= MAX_PARTS
	for tool in _tools:
		tool.disabled = not map.visible
	_softlocks.set_pressed_no_signal(GrammarDraft.read(drawing.data, "allow_softlocks", false))
	_hint.text = "Drag from a room's dot to another room, or to empty space."
	if not map.visible:
		_hint.text = "Press New Drawing, or From Mission to draw the mission of seed %d." % _seed
	if not map.visible and drawing.data.has("rooms"):
		_hint.text = "This map is too large to show, or has the wrong form. Edit it in a text editor."
	var messages := PackedStringArray()
	var marks := _find_marks(drawing, messages)
	Controls.show_errors(error_text, messages)
	if map.visible:
		# The text area stays even when it is empty, so that the map does not jump under the mouse.
		error_text.show()
		map.display(drawing, marks)
	if is_another:
		map.fit_soon()


## Returns the mark of each room and door that has an error, and adds the errors to `messages`.
func _find_marks(drawing: DrawnMap, messages: PackedStringArray) -> Dictionary:
	var marks := {}
	for error in _draft.errors:
		messages.append(error.message)
		marks[error.room if error.room else error.door] = "!"
	var softlock := MissionGrammar._find_trap(_draft.json, _seed) if map.visible else {}
	if softlock:
		messages.append(softlock.message)
		var names := drawing.doors.map(func(it: Array) -> String: return "%s to %s" % it.slice(0, 2))
		for step: int in softlock.order.size():
			var part: String = softlock.order[step]
			var mark := "%d." % (step + 1) if softlock.order.size() > 1 else "!"
			marks[part] = mark
			for index in names.size():
				if names[index] == part and drawing.doors[index].size() == 3:
					marks[index] = mark
	return marks


func _edit(action: String, change: Callable) -> void:
	var drawing := DrawnMap.new(_draft.get_data())
	# This stores every position, so that arranged rooms do not move when the map changes.
	drawing.move({})
	change.call(drawing)
	drawing.data.version = 2
	_draft.commit(action, drawing.data)


func _replace(action: String, data: Dictionary) -> void:
	_draft.replace(action, data)
	map.fit_soon()


func _draw_mission() -> void:
	var text := _grammar._draw_mission(_seed)
	if text.is_empty():
		Controls.show_errors(error_text, ["Seed %d gives no mission. The Mission tab says why." % _seed])
		return
	var drawn: Dictionary = JSON.parse_string(text)
	_replace("Draw Mission", DrawnMap.blank().merged(drawn, true).merged({"positions": {}}, true))


func _add_room() -> void:
	var place := map.free_place()
	_edit("Add Room", func(drawing: DrawnMap) -> void: drawing.add_room(place))


func _set_start() -> void:
	var rooms := map.selection()
	if rooms.size() == 1:
		_edit("Set Start", func(drawing: DrawnMap) -> void: drawing.data.start = rooms[0])
	else:
		Controls.show_errors(error_text, ["Select one room first."])


func _arrange() -> void:
	_edit("Arrange Rooms", func(drawing: DrawnMap) -> void: drawing.data.erase("positions"))
	map.fit_soon()


func _allow_softlocks(is_allowed: bool) -> void:
	var change := func(drawing: DrawnMap) -> void:
		GrammarDraft.put(drawing.data, "allow_softlocks", true if is_allowed else null)
	_edit("Allow Softlocks", change)
