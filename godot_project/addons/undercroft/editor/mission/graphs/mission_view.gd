@tool
extends Control
## Draws a mission. Drag to pan, turn the wheel to zoom.

const Controls := preload("../dock_controls.gd")
const GraphGrid := preload("graph_grid.gd")
const PITCH := Vector2(104, 50)
const BOX := Vector2(82, 30)
const FONT_SIZE := 13
## The least zoom at which names can be read, and the least of all.
const READABLE := 0.62
const LEAST_ZOOM := 0.02

## The symbol, the colour and the place on the grid of each node.
var symbols := PackedStringArray()
var colors := PackedColorArray()
var cells: Dictionary[int, Vector2i] = {}
## For each node that is a door, an arrow that says which way it leads.
var signs := PackedStringArray()

var _edges: Array[Dictionary] = []
var _marked := PackedInt32Array()
var _taken: Dictionary[Vector2i, bool] = {}
var _zoom := 1.0
var _origin := Vector2.ZERO


func _init() -> void:
	clip_contents = true
	resized.connect(fit)


## Shows a graph, with a ring round each of the `marked` nodes.
func display(
	names: PackedStringArray,
	fills: PackedColorArray,
	edges: Array[Dictionary],
	marked := PackedInt32Array()
) -> void:
	symbols = names
	colors = fills
	_edges = edges
	_marked = marked
	cells = GraphGrid.new().arrange(range(names.size()), edges)
	_taken.clear()
	for cell: Vector2i in cells.values():
		_taken[cell] = true
	fit()


## Shows the whole graph or, if that takes less zoom than `least`, the marked nodes or the start.
func fit(least := READABLE) -> void:
	queue_redraw()
	if cells.is_empty():
		return
	var bounds := Rect2()
	for cell: Vector2i in cells.values():
		bounds = bounds.expand(Vector2(cell) * PITCH)
	bounds = bounds.grow_individual(PITCH.x / 2, PITCH.y, PITCH.x / 2, PITCH.y)
	var room := size / bounds.size
	var scale_of_editor := EditorInterface.get_editor_scale()
	_zoom = clampf(minf(room.x, room.y), least * scale_of_editor, 1.2 * scale_of_editor)
	var focus := Vector2.ZERO if _marked.is_empty() else Vector2(cells[_marked[0]]) * PITCH
	var slack := (bounds.size - size / _zoom).maxf(0.0) / 2
	var middle := focus.clamp(bounds.get_center() - slack, bounds.get_center() + slack)
	_origin = size / 2 - middle * _zoom


func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask != 0:
		_origin += event.relative
	elif event is InputEventPanGesture:
		_origin -= event.delta * 12
	elif event is InputEventMagnifyGesture:
		_zoom_at(event.position, event.factor)
	elif event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_WHEEL_UP:
		_zoom_at(event.position, 1.06)
	elif event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_WHEEL_DOWN:
		_zoom_at(event.position, 1 / 1.06)
	else:
		return
	accept_event()
	queue_redraw()


func _get_tooltip(at_position: Vector2) -> String:
	for node in cells:
		if _box(node).has_point(at_position):
			return "Node %d: %s" % [node, symbols[node]]
	return ""


func _draw() -> void:
	var view := Rect2(Vector2.ZERO, size)
	draw_style_box(get_theme_stylebox(&"panel", &"Tree"), view)
	for edge in _edges:
		if view.intersects(_box(edge.from).merge(_box(edge.to))):
			_draw_edge(edge)
	var style := StyleBoxFlat.new()
	style.border_color = Controls.editor_color(&"mono_color")
	var font := get_theme_default_font()
	for node in cells:
		var box := _box(node)
		if not view.intersects(box):
			continue
		var arrow := signs[node] if node < signs.size() else ""
		style.set_corner_radius_all(roundi((15 if arrow else 6) * _zoom))
		style.bg_color = colors[node]
		style.set_border_width_all(2 if node in _marked else 0)
		draw_style_box(style, box)
		var font_size := roundi((FONT_SIZE + (2 if _zoom < 0.8 else 0)) * _zoom)
		if font_size >= 5:
			var baseline := box.position + Vector2(0, box.size.y / 2 + font_size * 0.36)
			var text := arrow + symbols[node]
			draw_string(font, baseline, text, HORIZONTAL_ALIGNMENT_CENTER, box.size.x, font_size)


func _draw_edge(edge: Dictionary) -> void:
	var span := cells[edge.to] - cells[edge.from]
	var leaving := Vector2.RIGHT
	var arriving := Vector2.LEFT
	var reach := Vector2.ONE * (PITCH.x - BOX.x) * _zoom
	if span.y == 0 and span.x != 1:
		leaving = Vector2.UP
		arriving = Vector2.UP
	elif span.x <= 0:
		leaving = Vector2(0, signi(span.y))
		arriving = -leaving
		reach /= 3
	var start := _box(edge.from).get_center() + leaving * BOX * _zoom / 2
	var end := _box(edge.to).get_center() + arriving * BOX * _zoom / 2
	var points := PackedVector2Array()
	# A long edge runs along its own row if that is clear, and else along its target's.
	var straight := Vector2((span.x - 1) * PITCH.x * _zoom, 0)
	var bend: Array[Vector2] = [start, end]
	if leaving == Vector2.RIGHT and cells[edge.from] + Vector2i.RIGHT in _taken:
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
	var color := Controls.EDGE_COLORS[edge.kind]
	var width := maxf(1.0, 1.5 * _zoom)
	if edge.kind == "loose":
		_draw_dashes(points, color, width)
	else:
		draw_polyline(points, color, width, true)
	var back := end + arriving * 7 * _zoom
	var across := arriving.orthogonal() * 4.5 * _zoom
	if edge.kind == "inhibit":
		draw_line(
			back.lerp(end, 0.6) + across * 2, back.lerp(end, 0.6) - across * 2, color, width * 2
		)
	else:
		draw_primitive([end, back + across, back - across], [color, color, color], [])


func _draw_dashes(points: PackedVector2Array, color: Color, width: float) -> void:
	var dash := maxf(2.0, 4 * _zoom)
	var length := 0.0
	for index in range(1, points.size()):
		var piece := points[index - 1].distance_to(points[index])
		if piece > 2 * dash:
			draw_dashed_line(points[index - 1], points[index], color, width, dash)
		elif int(length / dash) % 2 == 0:
			draw_line(points[index - 1], points[index], color, width)
		length += piece


func _box(node: int) -> Rect2:
	return Rect2(_origin + (Vector2(cells[node]) * PITCH - BOX / 2) * _zoom, BOX * _zoom)


func _zoom_at(point: Vector2, factor: float) -> void:
	var zoom := clampf(_zoom * factor, LEAST_ZOOM, 4.0)
	_origin = point + (_origin - point) * zoom / _zoom
	_zoom = zoom
