@tool
extends VBoxContainer
## One side of a rule, as a graph and as text. Editing either rewrites the other.

signal edited(text: String)

const Controls := preload("../dock_controls.gd")
const GrammarText := preload("../data/grammar_text.gd")
const GraphGrid := preload("graph_grid.gd")
## The kind of edge at each of a node's ports.
const KINDS: Array[String] = ["tight", "loose", "inhibit"]
const PITCH := Vector2(160, 112)
## A side with more nodes than this is edited as text: the editor would stall on its controls.
const MOST_NODES := 200

var graph := GraphEdit.new()

var _text: LineEdit
var _add: Button
var _width := 0.0
var _declared := {}
## The nodes of the rule's other side, by number.
var _opposite := {}
var _symbols := {}
var _edges: Array[Dictionary] = []
var _boxes: Dictionary[int, GraphNode] = {}


func _init(title: String) -> void:
	name = title
	var bar := Controls.row(self)
	_text = Controls.field(bar, title, "Such as 1:room => 2:? -> 3:goal, 1 -| 3", edited.emit)
	_text.size_flags_horizontal = SIZE_EXPAND_FILL
	_add = Controls.button(bar, "Add Node", &"Add", _add_node)
	Controls.button(bar, "Arrange", &"GridLayout", _arrange)
	Controls.fill(self, graph)
	graph.show_menu = false
	graph.minimap_enabled = false
	graph.right_disconnects = true
	graph.grid_pattern = GraphEdit.GRID_PATTERN_DOTS
	graph.connection_request.connect(_on_connection)
	graph.disconnection_request.connect(_on_disconnection)
	graph.delete_nodes_request.connect(_remove_nodes)
	graph.resized.connect(_on_resized)


## Shows a side. Unless `afresh`, its nodes stay where the designer has put them.
func display(text: String, opposite: String, declared: Dictionary, afresh: bool) -> void:
	Controls.show_value(_text, text)
	_declared = declared
	_opposite = MissionGrammar._parse_side(opposite).get("symbols", {})
	var side := MissionGrammar._parse_side(text)
	_add.disabled = side.is_empty() or side.symbols.size() > MOST_NODES
	_symbols = {} if _add.disabled else side.symbols
	_edges.assign([] if _add.disabled else side.edges)
	graph.clear_connections()
	for number: int in _boxes.keys():
		if number not in _symbols:
			graph.remove_child(_boxes[number])
			_boxes[number].queue_free()
			_boxes.erase(number)
	for number: int in _symbols:
		if number not in _boxes:
			_boxes[number] = _make_box(number)
			_fit_soon()
		_fill_box(number)
	for edge in _edges:
		var port := KINDS.find(edge.kind)
		graph.connect_node(str(edge.from), port, str(edge.to), port)
	if afresh:
		_arrange()


func _make_box(number: int) -> GraphNode:
	var box := GraphNode.new()
	box.name = str(number)
	box.title = str(number)
	for other: GraphNode in _boxes.values():
		var beyond := other.position_offset.x + Controls.scaled(PITCH).x
		box.position_offset.x = maxf(box.position_offset.x, beyond)
	var choice := OptionButton.new()
	choice.name = "Symbol"
	choice.flat = true
	choice.fit_to_longest_item = false
	choice.item_selected.connect(func(i: int) -> void: _rename(number, choice.get_item_text(i)))
	box.get_titlebar_hbox().add_child(choice)
	box.set_meta(&"choice", choice)
	box.tooltip_text = "Drag from a port to join two nodes. Delete removes the selected node."
	for port in KINDS.size():
		var color := Controls.EDGE_COLORS[KINDS[port]]
		var label := Controls.label(box, KINDS[port])
		label.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
		label.add_theme_color_override(&"font_color", color)
		label.add_theme_stylebox_override(&"normal", StyleBoxEmpty.new())
		box.set_slot(port, true, 0, color, true, 0, color)
	var body := StyleBoxFlat.new()
	body.bg_color = Color("30353e")
	body.content_margin_bottom = 4
	box.add_theme_stylebox_override(&"panel", body)
	box.add_theme_stylebox_override(&"panel_selected", body)
	box.add_theme_constant_override(&"separation", 0)
	graph.add_child(box)
	return box


func _fill_box(number: int) -> void:
	var box := _boxes[number]
	var symbol: String = _symbols[number] if _symbols[number] else _opposite.get(number, "")
	var names := ["?"] + _declared.keys()
	if symbol not in names:
		names.append(symbol)
	var choice: OptionButton = box.get_meta(&"choice")
	choice.clear()
	for option: String in names:
		choice.add_item(option)
	choice.select(names.find(symbol))
	for state: StringName in [&"titlebar", &"titlebar_selected"]:
		var style := StyleBoxFlat.new()
		style.bg_color = Controls.color_of(_declared.get(symbol, {}))
		style.content_margin_left = 8
		style.border_color = Color.WHITE
		style.set_border_width_all(2 if state == &"titlebar_selected" else 0)
		box.add_theme_stylebox_override(state, style)
	box.reset_size()


func _arrange() -> void:
	var cells := GraphGrid.new().arrange(_symbols.keys(), _edges)
	for number in cells:
		_boxes[number].position_offset = Vector2(cells[number]) * Controls.scaled(PITCH)
	_fit_soon()


## The height changes whenever a fault shows or goes, when the graph must stay under the mouse.
func _on_resized() -> void:
	if graph.size.x != _width:
		_width = graph.size.x
		_fit_soon()


## Waits for the containers, which may be about to make room for a fault.
func _fit_soon() -> void:
	if is_inside_tree() and not get_tree().process_frame.is_connected(_fit):
		get_tree().process_frame.connect(_fit, CONNECT_ONE_SHOT)


func _fit() -> void:
	if _boxes.is_empty() or not is_inside_tree():
		return
	var bounds := Rect2(_boxes.values()[0].position_offset, Vector2.ZERO)
	for box: GraphNode in _boxes.values():
		bounds = bounds.merge(Rect2(box.position_offset, box.size))
	bounds = bounds.grow(16)
	var room := graph.size / bounds.size
	graph.zoom = clampf(minf(room.x, room.y), 0.5, 1.0)
	var middle := bounds.get_center() * graph.zoom - graph.size / 2
	graph.set_deferred(&"scroll_offset", middle.min(bounds.position * graph.zoom))


## Adds the first node that only the other side has, or else one with a new number.
func _add_node() -> void:
	var number := 1
	while number in _symbols:
		number += 1
	var plain := _declared.keys().filter(
		func(key: String) -> bool: return Controls.color_of(_declared[key]) == Controls.NODE_COLORS.room
	)
	_symbols[number] = _opposite.get(number, "?" if plain.is_empty() else plain[-1])
	_write()


func _rename(number: int, symbol: String) -> void:
	_symbols[number] = symbol
	_write()


func _remove_nodes(names: Array[StringName]) -> void:
	for box_name in names:
		_symbols.erase(box_name.to_int())
	_keep_edges(
		func(edge: Dictionary) -> bool: return edge.from in _symbols and edge.to in _symbols
	)


func _on_connection(from: StringName, port: int, to: StringName, _to_port: int) -> void:
	var edge := {"from": from.to_int(), "to": to.to_int(), "kind": KINDS[port]}
	if edge not in _edges:
		_edges.append(edge)
		_write()


func _on_disconnection(from: StringName, port: int, to: StringName, _to_port: int) -> void:
	var gone := {"from": from.to_int(), "to": to.to_int(), "kind": KINDS[port]}
	_keep_edges(func(edge: Dictionary) -> bool: return edge != gone)


func _keep_edges(test: Callable) -> void:
	var kept := _edges.filter(test)
	_edges.assign(kept)
	_write()


func _write() -> void:
	# With no graph to show, writing one would wipe out the text.
	if not _add.disabled:
		edited.emit(GrammarText.from_side(_symbols, _edges))
