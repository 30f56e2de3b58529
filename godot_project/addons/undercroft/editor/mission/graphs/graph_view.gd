@tool
extends GraphEdit
## The base of the Mission panel's three graphs. It is a GraphEdit that can zoom to fit its graph.

## The space that is left around the graph, in pixels.
const MARGIN := 16.0

## [method fit] zooms out no further than this, so that text stays readable.
var readable_zoom := 0.5


func _init() -> void:
	show_menu = false
	minimap_enabled = false
	grid_pattern = GraphEdit.GRID_PATTERN_DOTS


## Shows the whole graph. If it is too large for `min_zoom`, shows the part around the focus.
func fit(min_zoom := readable_zoom) -> void:
	var elements := get_children().filter(func(child: Node) -> bool: return child is GraphElement)
	if elements.is_empty():
		return
	var bounds := Rect2(elements[0].position_offset, Vector2.ZERO)
	for element: GraphElement in elements:
		bounds = bounds.merge(Rect2(element.position_offset, element.size))
	var ratio := (size - Vector2.ONE * 2 * MARGIN) / bounds.size
	zoom = clampf(minf(ratio.x, ratio.y), min_zoom, 1.0)
	bounds = bounds.grow(MARGIN / zoom)
	var slack := (bounds.size - size / zoom).maxf(0.0) / 2
	var middle := _get_focus(bounds).clamp(bounds.get_center() - slack, bounds.get_center() + slack)
	# GraphEdit works out how far it can scroll only at the end of the frame.
	set_deferred(&"scroll_offset", middle * zoom - size / 2)


## Calls [method fit] in the next frame, when the containers have given this control its size.
func fit_soon() -> void:
	if is_inside_tree() and not get_tree().process_frame.is_connected(fit):
		get_tree().process_frame.connect(fit, CONNECT_ONE_SHOT)


func discard(element: GraphElement) -> void:
	remove_child(element)
	element.queue_free()


## The point that stays in view when the graph does not fit. A subclass may choose another.
func _get_focus(bounds: Rect2) -> Vector2:
	return bounds.position
