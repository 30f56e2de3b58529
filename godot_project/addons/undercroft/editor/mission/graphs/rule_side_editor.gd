@tool
extends VBoxContainer
## Edits the left side or the right side of a rule, as a graph and as text. An edit of one also
## changes the other.

signal edited(text: String)

const Controls := preload("../dock_controls.gd")
const GrammarText := preload("../data/grammar_text.gd")
const GraphGrid := preload("graph_grid.gd")
const GraphStyle := preload("graph_style.gd")
const GraphView := preload("graph_view.gd")
const SymbolNode := preload("symbol_node.gd")

## The kind of edge at each of a node's ports.
const KINDS: Array[String] = ["tight", "loose", "inhibit"]
const SPACING := Vector2(160, 112)
## With more mission nodes than this, only the text is shown. The graph would make the editor slow.
const MAX_NODES := 200

var graph := GraphView.new()

var _text: LineEdit
var _add: Button
var _width := 0.0
var _declared := {}
## The symbols of the mission nodes on the rule's other side, by number.
var _opposite := {}
var _symbols := {}
var _edges: Array[Dictionary] = []
var _boxes: Dictionary[int, SymbolNode] = {}


func _init(title: String) -> void:
	name = title
	var bar := Controls.row(self)
	var tip := "Type the graph as text, such as 1:room => 2:? -> 3:goal, 1 -| 3"
	_text = Controls.text_field(bar, title, tip, edited.emit)
	_text.size_flags_horizontal = SIZE_EXPAND_FILL
	_add = Controls.button(bar, "Add Node", &"Add", _add_node)
	Controls.button(bar, "Arrange", &"GridLayout", _arrange)
	Controls.add_expanded(self, graph)
	graph.right_disconnects = true
	graph.connection_request.connect(_on_connection)
	graph.connection_to_empty.connect(_on_edge_dropped)
	graph.disconnection_request.connect(_on_disconnection)
	graph.delete_nodes_request.connect(_remove_nodes)
	graph.resized.connect(_on_resized)


## Shows a rule's side. Without `rearrange`, its boxes stay where the designer has put them.
func display(text: String, opposite: String, declared: Dictionary, rearrange: bool) -> void:
	Controls.show_value(_text, text)
	_declared = declared
	_opposite = MissionGrammar._parse_side(opposite).get("symbols", {})
	var side := MissionGrammar._parse_side(text)
	_add.disabled = side.is_empty() or side.symbols.size() > MAX_NODES
	_symbols = {} if _add.disabled else side.symbols
	_edges.assign([] if _add.disabled else side.edges)
	graph.clear_connections()
	for number: int in _boxes.keys():
		if number not in _symbols:
			graph.discard(_boxes[number])
			_boxes.erase(number)
	for number: int in _symbols:
		if number not in _boxes:
			_boxes[number] = _make_box(number)
			graph.fit_soon()
		_fill_box(number)
	for edge in _edges:
		var port := KINDS.find(edge.kind)
		graph.connect_node(str(edge.from), port, str(edge.to), port)
	if rearrange:
		_arrange()


func _make_box(number: int) -> SymbolNode:
	var box := SymbolNode.new()
	box.name = str(number)
	box.title = str(number)
	for other: SymbolNode in _boxes.values():
		var beyond := other.position_offset.x + Controls.scaled(SPACING).x
		box.position_offset.x = maxf(box.position_offset.x, beyond)
	box.symbol_chosen.connect(_set_symbol.bind(number))
	box.tooltip_text = "Drag from a port to join two nodes. Delete removes the selected node."
	for port in KINDS.size():
		var color := GraphStyle.EDGE_COLORS[KINDS[port]]
		var label := Controls.label(box, KINDS[port])
		label.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
		label.add_theme_color_override(&"font_color", color)
		label.add_theme_stylebox_override(&"normal", StyleBoxEmpty.new())
		box.set_slot(port, true, 0, color, true, 0, color)
	box.add_theme_constant_override(&"separation", 0)
	graph.add_child(box)
	return box


func _fill_box(number: int) -> void:
	var symbol: String = _symbols[number] if _symbols[number] else _opposite.get(number, "")
	var color := GraphStyle.color_of(_declared.get(symbol, {}))
	_boxes[number].show_symbol(symbol, ["?"] + _declared.keys(), color)


func _arrange() -> void:
	var cells := GraphGrid.new().arrange(_symbols.keys(), _edges)
	for number in cells:
		_boxes[number].position_offset = Vector2(cells[number]) * Controls.scaled(SPACING)
	graph.fit_soon()


## Only a new width fits the graph again. The height changes whenever an error appears or goes, and
## the graph must not move under the mouse then.
func _on_resized() -> void:
	if graph.size.x != _width:
		_width = graph.size.x
		graph.fit_soon()


## Adds a mission node with the lowest free number. It takes its symbol from the rule's other side,
## if that has the same number.
func _add_node() -> void:
	var number := 1
	while number in _symbols:
		number += 1
	var is_plain := func(symbol: String) -> bool:
		return GraphStyle.color_of(_declared[symbol]) == GraphStyle.NODE_COLORS.room
	var plain := _declared.keys().filter(is_plain)
	_symbols[number] = _opposite.get(number, "?" if plain.is_empty() else plain[-1])
	_write()


func _set_symbol(symbol: String, number: int) -> void:
	_symbols[number] = symbol
	_write()


func _remove_nodes(names: Array[StringName]) -> void:
	for box_name in names:
		_symbols.erase(box_name.to_int())
	_keep_edges(
		func(edge: Dictionary) -> bool: return edge.from in _symbols and edge.to in _symbols
	)


## GraphEdit joins only ports, but an edge may be dropped anywhere on another node.
func _on_edge_dropped(from: StringName, port: int, at: Vector2) -> void:
	for box: SymbolNode in _boxes.values():
		if box.name != from and box.get_rect().has_point(at):
			_on_connection(from, port, box.name, port)
			return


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
	# If no graph is shown, writing it would erase the text.
	if not _add.disabled:
		edited.emit(GrammarText.from_side(_symbols, _edges))
