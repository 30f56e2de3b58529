@tool
extends "graph_view.gd"
## Shows a drawn map as boxes and lines. It does not change the map, but emits [signal edited].
##
## This script draws the doors. GraphEdit's own connections always run from a box's right to
## another's left, but a door can lead in any direction.

## Emitted when the designer edits the map. Call `change` with the DrawnMap to make the edit.
signal edited(action: String, change: Callable)

const Controls := preload("../dock_controls.gd")
const DrawnMap := preload("../data/drawn_map.gd")
const GraphStyle := preload("graph_style.gd")
const SymbolNode := preload("symbol_node.gd")

const BOX := Vector2(150, 0)
## The items of a door's menu that are not symbols.
const PLAIN := "Plain Door"
const REVERSE := "Reverse"
const REMOVE := "Remove"

var boxes: Dictionary[String, SymbolNode] = {}
## An element for each door. Its only child is the door's MenuButton.
var door_menus: Array[GraphElement] = []

var _map: DrawnMap
## The indexes of the doors that have an error.
var _doors_with_errors: Dictionary[int, bool] = {}


func _init() -> void:
	super()
	readable_zoom = 0.35
	zoom_min = 0.2
	connection_request.connect(_on_connection)
	connection_to_empty.connect(_on_door_dropped)
	connection_from_empty.connect(_on_door_dropped)
	delete_nodes_request.connect(_on_delete)
	end_node_move.connect(_on_moved)


## `marks` has a short text for each room and door with an error. The key is a room's name, or a
## door's index.
func display(map: DrawnMap, marks: Dictionary) -> void:
	_map = map
	for room: String in boxes.keys():
		if room not in map.rooms:
			discard(boxes[room])
			boxes.erase(room)
	door_menus.map(discard)
	door_menus.clear()
	_doors_with_errors.clear()
	var places := map.positions()
	for room in places:
		if room not in boxes:
			boxes[room] = _make_box(room)
		boxes[room].position_offset = Controls.scaled(places[room])
		_fill_box(room, marks.get(room, ""))
	for index in map.doors.size():
		door_menus.append(_make_door_menu(index, marks.get(index, "")))
	_place_door_menus()


## The names of the selected rooms.
func selection() -> Array:
	return boxes.keys().filter(func(room: String) -> bool: return boxes[room].selected)


## A place for a new room, as near to the middle of the view as possible.
func free_place() -> Vector2:
	var place := _to_map(size / 2) - BOX / 2
	var is_taken := func(other: Vector2, at: Vector2) -> bool: return other.distance_to(at) < 90
	while _map.positions().values().any(is_taken.bind(place)):
		place.y += DrawnMap.SPACING.y / 2
	return place


func _get_focus(bounds: Rect2) -> Vector2:
	return bounds.get_center()


func _draw() -> void:
	for index in door_menus.size():
		var ends := _ends(index)
		if ends:
			_draw_door(index, Transform2D(0, Vector2.ONE * zoom, 0, -scroll_offset) * ends)


## `points` are those of [method _ends], on the screen.
func _draw_door(index: int, points: PackedVector2Array) -> void:
	var color: Color = GraphStyle.EDGE_COLORS.tight
	if index in _doors_with_errors:
		color = Controls.editor_color(&"error_color")
	draw_polyline(points, color, maxf(2.5 * zoom, 1.0), true)
	var arrow := GraphStyle.arrow_of(_traits(index))
	if arrow in ["→", "←"]:
		var way := points[1].direction_to(points[2] if arrow == "→" else points[0])
		var base := points[1] + way * (_distance_to_border(door_menus[index].size / 2, way) + 3) * zoom
		var wing := way.orthogonal() * 9 * zoom
		draw_colored_polygon([base + way * 18 * zoom, base + wing, base - wing], color)


## The distance from the middle of a box to its border, in one direction. `half` is half its size.
func _distance_to_border(half: Vector2, way: Vector2) -> float:
	return minf(half.x / maxf(absf(way.x), 0.001), half.y / maxf(absf(way.y), 0.001))


## The middles of a door's first room, its menu and its second room. The list is empty if one of the
## rooms does not exist.
func _ends(index: int) -> PackedVector2Array:
	var door: Array = _map.doors[index]
	if door[0] not in boxes or door[1] not in boxes:
		return []
	var from := boxes[door[0]].position_offset + boxes[door[0]].size / 2
	var to := boxes[door[1]].position_offset + boxes[door[1]].size / 2
	# A second door between the same rooms bends aside.
	var is_parallel := func(other: Array) -> bool:
		return door[0] in other.slice(0, 2) and door[1] in other.slice(0, 2)
	var parallels := _map.doors.slice(0, index).filter(is_parallel).size()
	var aside := from.direction_to(to).orthogonal() * (1 if door[0] < door[1] else -1)
	return [from, from.lerp(to, 0.5) + Controls.scaled(aside * 60 * parallels), to]


func _traits(index: int) -> Dictionary:
	var door: Array = _map.doors[index]
	return _map.traits_of(door[2]) if door.size() == 3 else {}


func _place_door_menus() -> void:
	for index in door_menus.size():
		var ends := _ends(index)
		door_menus[index].visible = not ends.is_empty()
		if ends:
			door_menus[index].position_offset = ends[1] - door_menus[index].size / 2
	queue_redraw()


func _make_box(room: String) -> SymbolNode:
	var box := SymbolNode.new()
	box.custom_minimum_size = Controls.scaled(BOX)
	box.symbol_chosen.connect(_on_symbol_chosen.bind(room))
	var title := LineEdit.new()
	title.flat = true
	title.alignment = HORIZONTAL_ALIGNMENT_CENTER
	title.select_all_on_focus = true
	title.text_submitted.connect(title.release_focus.unbind(1))
	title.focus_exited.connect(_on_name.bind(room, title), CONNECT_DEFERRED)
	title.add_theme_color_override(&"font_color", Color.WHITE)
	box.add_child(title)
	box.set_slot(0, true, 0, GraphStyle.EDGE_COLORS.tight, true, 0, GraphStyle.EDGE_COLORS.tight)
	add_child(box, true)
	box.position_offset_changed.connect(_place_door_menus, CONNECT_DEFERRED)
	return box


func _fill_box(room: String, mark: String) -> void:
	var box := boxes[room]
	var symbol: String = _map.rooms[room]
	var is_start := str(_map.data.get("start")) == room
	box.title = mark if mark else ("start" if is_start else "")
	(box.get_child(0) as LineEdit).text = room
	var color := GraphStyle.color_of(_map.traits_of(symbol), is_start, symbol == "goal")
	box.show_symbol(symbol, _map.choices(false), color, mark != "")


func _make_door_menu(index: int, mark: String) -> GraphElement:
	var door: Array = _map.doors[index]
	var holder := GraphElement.new()
	holder.draggable = false
	holder.selectable = false
	var menu := MenuButton.new()
	menu.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	menu.flat = false
	menu.text = ("%s %s" % [mark, door[2] if door.size() == 3 else "door"]).strip_edges()
	menu.tooltip_text = "From %s to %s. Click to change the door." % door.slice(0, 2)
	var color := GraphStyle.color_of(_traits(index)) if door.size() == 3 else GraphStyle.BODY_COLOR
	for state: StringName in [&"normal", &"hover", &"pressed"]:
		menu.add_theme_stylebox_override(state, GraphStyle.box(color, state != &"normal", mark != ""))
	var popup := menu.get_popup()
	for item: String in [PLAIN] + _map.choices(true):
		popup.add_item(item)
	popup.add_separator()
	popup.add_item(REVERSE)
	popup.add_item(REMOVE)
	popup.index_pressed.connect(_on_door_item.bind(index, popup), CONNECT_DEFERRED)
	holder.add_child(menu)
	add_child(holder)
	holder.reset_size()
	if mark:
		_doors_with_errors[index] = true
	return holder


func _to_map(point: Vector2) -> Vector2:
	return (point + scroll_offset) / zoom / EditorInterface.get_editor_scale()


func _room_of(box_name: StringName) -> String:
	return boxes.find_key(get_node(NodePath(box_name)))


func _on_connection(from: StringName, _port: int, to: StringName, _to_port: int) -> void:
	var ends := [_room_of(from), _room_of(to)]
	edited.emit("Add Door", func(map: DrawnMap) -> void: map.add_door(ends[0], ends[1]))


## A door that is dropped on a room leads there. One that is dropped on empty space gets a new room.
func _on_door_dropped(box_name: StringName, _port: int, at: Vector2) -> void:
	for box: SymbolNode in boxes.values():
		if box.get_rect().has_point(at):
			_on_connection(box_name, 0, box.name, 0)
			return
	var from := _room_of(box_name)
	var place := _to_map(at) - Vector2(BOX.x / 2, 30)
	edited.emit("Add Room", func(map: DrawnMap) -> void: map.add_door(from, map.add_room(place)))


func _on_delete(_names: Array[StringName]) -> void:
	var rooms := selection()
	edited.emit("Remove Rooms", func(map: DrawnMap) -> void: map.remove_rooms(rooms))


func _on_moved() -> void:
	var places: Dictionary[String, Vector2] = {}
	for room: String in selection():
		places[room] = boxes[room].position_offset / EditorInterface.get_editor_scale()
	edited.emit("Move Rooms", func(map: DrawnMap) -> void: map.move(places))


func _on_symbol_chosen(symbol: String, room: String) -> void:
	edited.emit("Set Room's Symbol", func(map: DrawnMap) -> void: map.set_symbol(room, symbol))


func _on_name(room: String, title: LineEdit) -> void:
	var typed := title.text.strip_edges()
	if room in boxes and typed != room:
		title.text = room
		edited.emit("Rename Room", func(map: DrawnMap) -> void: map.rename(room, typed))


func _on_door_item(item: int, index: int, popup: PopupMenu) -> void:
	var text := popup.get_item_text(item)
	var symbol := "" if item == 0 else text
	if item == popup.item_count - 1:
		edited.emit("Remove Door", func(map: DrawnMap) -> void: map.doors.remove_at(index))
	elif item == popup.item_count - 2:
		edited.emit("Reverse Door", func(map: DrawnMap) -> void: map.reverse_door(index))
	else:
		edited.emit("Set Door's Kind", func(map: DrawnMap) -> void: map.set_door(index, symbol))
