@tool
extends "graph_view.gd"
## Shows a mission. Drag to pan, and turn the wheel to zoom.
##
## GraphEdit pans and zooms, but this script draws the mission. GraphEdit's own connections have
## no dashes and no arrowheads, and GraphNodes make the slider slow on a large mission.

const Controls := preload("../dock_controls.gd")
const GraphGrid := preload("graph_grid.gd")
const GraphStyle := preload("graph_style.gd")

## The distance between the middles of two neighboring boxes.
const SPACING := Vector2(104, 50)
const BOX := Vector2(82, 30)
const FONT_SIZE := 13
const MIN_ZOOM := 0.02

var _symbols := PackedStringArray()
var _colors := PackedColorArray()
var _arrows := PackedStringArray()
var _edges: Array[Dictionary] = []
var _ringed := PackedInt32Array()
## The column and row of each mission node.
var _cells: Dictionary[int, Vector2i] = {}
var _taken: Dictionary[Vector2i, bool] = {}
## An empty element that is as large as the mission. It tells GraphEdit how far it can scroll.
var _extent := GraphElement.new()
## The size on the screen of one unit of SPACING and BOX.
var _scale: float:
	get:
		return zoom * EditorInterface.get_editor_scale()


func _init() -> void:
	super()
	readable_zoom = 0.62
	zoom_min = MIN_ZOOM
	zoom_max = 4.0
	show_grid = false
	_extent.mouse_filter = MOUSE_FILTER_IGNORE
	add_child(_extent)
	resized.connect(fit)


## Shows a graph, with a ring around each of the `ringed` nodes. The first three lists have an
## entry for each mission node.
func display(
	symbols: PackedStringArray,
	colors: PackedColorArray,
	arrows: PackedStringArray,
	edges: Array[Dictionary],
	ringed: PackedInt32Array
) -> void:
	_symbols = symbols
	_colors = colors
	_arrows = arrows
	_edges = edges
	_ringed = ringed
	_cells = GraphGrid.new().arrange(range(symbols.size()), edges)
	_taken.clear()
	var bounds := Rect2()
	for cell: Vector2i in _cells.values():
		_taken[cell] = true
		bounds = bounds.expand(Vector2(cell) * SPACING)
	_extent.position_offset = Controls.scaled(bounds.position - BOX / 2)
	_extent.size = Controls.scaled(bounds.size + BOX)
	fit()
	queue_redraw()


func _get_focus(_bounds: Rect2) -> Vector2:
	return Controls.scaled(Vector2(_cells[_ringed[0]]) * SPACING) if _ringed else Vector2.ZERO


## There is nothing to select here, so the left button pans instead of dragging a selection box.
func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_LEFT:
		accept_event()
	elif event is InputEventMouseMotion and event.button_mask == MOUSE_BUTTON_MASK_LEFT:
		scroll_offset -= event.relative


func _get_tooltip(at_position: Vector2) -> String:
	for node in _cells:
		if _box(node).has_point(at_position):
			return "Mission node %d: %s" % [node, _symbols[node]]
	return ""


func _draw() -> void:
	var view := Rect2(Vector2.ZERO, size)
	for edge in _edges:
		if view.intersects(_box(edge.from).merge(_box(edge.to))):
			_draw_edge(edge)
	for node in _cells:
		if view.intersects(_box(node)):
			_draw_node(node)


func _draw_node(node: int) -> void:
	var box := _box(node)
	var style := GraphStyle.box(_colors[node], node in _ringed)
	style.border_color = Controls.editor_color(&"mono_color")
	style.set_corner_radius_all(roundi((15 if _arrows[node] else 6) * _scale))
	draw_style_box(style, box)
	var font_size := roundi((FONT_SIZE + (2 if _scale < 0.8 else 0)) * _scale)
	if font_size >= 5:
		var font := get_theme_default_font()
		var baseline := box.position + Vector2(0, box.size.y / 2 + font_size * 0.36)
		var text := _arrows[node] + _symbols[node]
		draw_string(font, baseline, text, HORIZONTAL_ALIGNMENT_CENTER, box.size.x, font_size)


func _draw_edge(edge: Dictionary) -> void:
	var span := _cells[edge.to] - _cells[edge.from]
	var leaving := Vector2.RIGHT
	var arriving := Vector2.LEFT
	var reach := Vector2.ONE * (SPACING.x - BOX.x) * _scale
	if span.y == 0 and span.x != 1:
		leaving = Vector2.UP
		arriving = Vector2.UP
	elif span.x <= 0:
		leaving = Vector2(0, signi(span.y))
		arriving = -leaving
		reach /= 3
	var start := _box(edge.from).get_center() + leaving * BOX * _scale / 2
	var end := _box(edge.to).get_center() + arriving * BOX * _scale / 2
	var points := PackedVector2Array()
	# A long edge runs along the row where it starts. If a node is in the way, it uses its last row.
	var straight := Vector2((span.x - 1) * SPACING.x * _scale, 0)
	var bend: Array[Vector2] = [start, end]
	if leaving == Vector2.RIGHT and _cells[edge.from] + Vector2i.RIGHT in _taken:
		bend[1] -= straight
	elif leaving == Vector2.RIGHT:
		bend[0] += straight
	if bend[0] != start:
		points.append(start)
	for step in 17:
		var pull := [bend[0] + leaving * reach * 0.7, bend[1] + arriving * reach * 0.9]
		points.append(bend[0].bezier_interpolate(pull[0], pull[1], bend[1], step / 16.0))
	if bend[1] != end:
		points.append(end)
	var color := GraphStyle.EDGE_COLORS[edge.kind]
	var width := maxf(1.0, 1.5 * _scale)
	if edge.kind == "loose":
		_draw_dashes(points, color, width)
	else:
		draw_polyline(points, color, width, true)
	var back := end + arriving * 7 * _scale
	var across := arriving.orthogonal() * 4.5 * _scale
	if edge.kind == "inhibit":
		draw_line(
			back.lerp(end, 0.6) + across * 2, back.lerp(end, 0.6) - across * 2, color, width * 2
		)
	else:
		draw_primitive([end, back + across, back - across], [color, color, color], [])


func _draw_dashes(points: PackedVector2Array, color: Color, width: float) -> void:
	var dash := maxf(2.0, 4 * _scale)
	var length := 0.0
	for index in range(1, points.size()):
		var piece := points[index - 1].distance_to(points[index])
		if piece > 2 * dash:
			draw_dashed_line(points[index - 1], points[index], color, width, dash)
		elif int(length / dash) % 2 == 0:
			draw_line(points[index - 1], points[index], color, width)
		length += piece


## A mission node's box on the screen.
func _box(node: int) -> Rect2:
	return Rect2((Vector2(_cells[node]) * SPACING - BOX / 2) * _scale - scroll_offset, BOX * _scale)
