@tool
class_name UndercroftMinimap
extends Control
## A map of a generated level, one storey at a time, that fills in as rooms are discovered.
##
## Set [member generator]. The map then shows each level that it makes, and follows its
## [member UndercroftGenerator.player]. The top of the map is the level's -Z.

## Emitted when a room is first put on the map.
signal room_discovered(room: GeneratedRoom)

const RoomShape := preload("room_shape.gd")
const _MARGIN := 1.5

## The generator whose level is shown. Leave it empty to set [member level] yourself.
@export var generator: UndercroftGenerator
## The node that discovers rooms. It is drawn as an arrow that points along its -Z. Leave it empty
## to use the generator's player.
@export var player: Node3D
## Shows rooms that have not been discovered too.
@export var reveal_all := false
## The size of a cell on the map. The map is centred on the player. If this is 0, or if there is no
## player, the map is scaled so that all shown rooms fit.
@export_range(0.0, 64.0, 0.5, "suffix:px") var cell_pixels := 10.0
## Sets [member storey] to the storey that the player is on.
@export var follow_storey := true
## The storey that is shown. It is a height in cells, such as one that [method get_storeys] returns.
@export var storey := 0
## The opacity of the rooms on other storeys.
@export_range(0.0, 1.0) var other_storeys := 0.25

@export_group("Colors")
@export var background_color := Color(0.03, 0.035, 0.05, 0.75)
@export var room_color := Color(0.33, 0.36, 0.44)
@export var wall_color := Color(0.8, 0.82, 0.88)
@export var door_color := Color(0.45, 0.75, 0.95)
@export var lock_color := Color(1.0, 0.75, 0.2)
## The color of one-way doors, and of shortcuts that are not open yet.
@export var one_way_color := Color(1.0, 0.45, 0.35)
@export var secret_color := Color(0.75, 0.55, 1.0)
@export var player_color := Color.WHITE
## The color of the rooms of each mission symbol. Other rooms have [member room_color].
@export var symbol_colors: Dictionary[String, Color] = {
	"entrance": Color(0.24, 0.42, 0.62),
	"goal": Color(0.2, 0.55, 0.38),
	"boss": Color(0.62, 0.22, 0.22),
}

## The level that is shown. Setting another level forgets the discovered rooms.
var level: GeneratedLevel:
	set = _set_level
## The ids of the discovered rooms. Save it with the game, and set it after the level is loaded.
var discovered_rooms: PackedInt32Array:
	get:
		_follow_generator()
		return PackedInt32Array(_discovered.keys())
	set(ids):
		_follow_generator()
		_discovered.clear()
		for id in ids:
			_discovered[id] = true

var _rooms: Array[GeneratedRoom] = []
var _doors: Array[GeneratedDoor] = []
var _shapes: Dictionary[int, RoomShape] = {}
var _discovered: Dictionary[int, bool] = {}
var _unlocked: Dictionary[int, bool] = {}
var _opened: Dictionary[int, bool] = {}
var _doors_of: Dictionary[int, Array] = {}
## The rooms are drawn on this node, and only when they change. In other frames it just moves.
var _sheet := Node2D.new()
var _arrow := Polygon2D.new()
## Everything that the sheet's picture depends on, as it was when the sheet was last drawn.
var _drawn: Array = []
var _fitted := Rect2()
var _fitted_for: Array = []


func _init() -> void:
	clip_contents = true
	mouse_filter = Control.MOUSE_FILTER_IGNORE
	_sheet.draw.connect(_draw_sheet)
	_arrow.polygon = [Vector2(7, 0), Vector2(-5, 5), Vector2(-2, 0), Vector2(-5, -5)]
	add_child(_sheet, false, Node.INTERNAL_MODE_FRONT)
	add_child(_arrow, false, Node.INTERNAL_MODE_FRONT)


func _process(_delta: float) -> void:
	_follow_generator()
	var tracked := _tracked_player()
	var room := level.get_room_at(tracked.global_position) if tracked else null
	if room:
		if follow_storey:
			var shape := _shape(room.id)
			storey = clampi(level.world_to_cell(tracked.global_position).y, shape.low, shape.high)
		discover(room.id)
		# A handler of room_discovered may have replaced or cleared the level.
		_follow_generator()
		tracked = _tracked_player()
	var view := _view() if _rooms else Transform2D.IDENTITY
	_sheet.position = view.origin
	_arrow.visible = tracked != null
	if tracked:
		var at := _to_cells(tracked.global_position)
		var ahead := _to_cells(tracked.global_position - tracked.global_basis.z)
		_arrow.transform = Transform2D((ahead - at).angle(), view * at)
		_arrow.color = player_color
	var state: Array = [_discovered.hash(), _unlocked.size(), storey, reveal_all, view.x.x]
	state += [other_storeys, symbol_colors.hash(), background_color]
	state += [room_color, wall_color, door_color, lock_color, one_way_color, secret_color]
	state += [_opened.size()]
	if state != _drawn:
		_drawn = state
		queue_redraw()
		_sheet.queue_redraw()


func _draw() -> void:
	draw_rect(Rect2(Vector2.ZERO, size), background_color)


func _get_configuration_warnings() -> PackedStringArray:
	if generator or level:
		return []
	return ["Set Generator to an UndercroftGenerator, or set `level` from a script."]


## Puts a room on the map, for example when the player finds a chart.
func discover(room_id: int) -> void:
	_follow_generator()
	if _has_room(room_id) and not _discovered.has(room_id):
		_discovered[room_id] = true
		room_discovered.emit(_rooms[room_id])


## Draws the locked doors of a lock room as plain doors from now on.
func mark_unlocked(room_id: int) -> void:
	_follow_generator()
	if _has_room(room_id):
		_unlocked[room_id] = true


## Draws a locked door or a shortcut as a plain door from now on, and shows a secret door.
func mark_opened(door_id: int) -> void:
	_follow_generator()
	if door_id < 0 or door_id >= _doors.size():
		push_error("UndercroftMinimap: the level has no door %d. Pass a GeneratedDoor's id." % door_id)
	else:
		_opened[door_id] = true


## Returns the heights, in cells, at which the level has doors. The lowest comes first.
func get_storeys() -> PackedInt32Array:
	_follow_generator()
	var heights: Dictionary[int, bool] = {}
	for door in _doors:
		heights[door.cells[0].y] = true
	if heights.is_empty() and _rooms:
		heights[_shape(0).low] = true
	var sorted := PackedInt32Array(heights.keys())
	sorted.sort()
	return sorted


## Returns where a global position lies on this control. Use it to place your own marks as children
## of the map.
func world_to_map(point: Vector3) -> Vector2:
	_follow_generator()
	return _view() * _to_cells(point) if _rooms else size / 2.0


func _set_level(value: GeneratedLevel) -> void:
	if value == level:
		return
	if level:
		level.changed.disconnect(_read_level)
	level = value
	if level:
		level.changed.connect(_read_level)
	_discovered.clear()
	_unlocked.clear()
	_opened.clear()
	_read_level()


func _read_level() -> void:
	_rooms = []
	_doors = []
	_shapes.clear()
	_doors_of.clear()
	_drawn.clear()
	_fitted_for.clear()
	if level:
		_rooms = level.get_rooms()
		_doors = level.get_doors()
	for door in _doors:
		for id in door.rooms:
			(_doors_of.get_or_add(id, []) as Array).append(door)


func _follow_generator() -> void:
	if is_instance_valid(generator):
		level = generator.level


func _has_room(id: int) -> bool:
	if id < 0 or id >= _rooms.size():
		push_error("UndercroftMinimap: the level has no room %d. Pass a GeneratedRoom's id." % id)
		return false
	return true


func _tracked_player() -> Node3D:
	var node := player if is_instance_valid(player) else null
	if not node and is_instance_valid(generator) and is_instance_valid(generator.player):
		node = generator.player
	return node if _rooms and node and node.is_inside_tree() else null


func _shape(id: int) -> RoomShape:
	if not _shapes.has(id):
		_shapes[id] = RoomShape.new(_rooms[id].get_walkable_cells())
	return _shapes[id]


func _shown() -> Array:
	if reveal_all:
		return range(_rooms.size())
	return _discovered.keys().filter(func(id: int) -> bool: return id >= 0 and id < _rooms.size())


## Converts a global position to the level's cells, with fractions.
func _to_cells(point: Vector3) -> Vector2:
	var first := _rooms[0]
	var axes := first.transform.basis * Basis(Vector3.UP, -first.turns * PI / 2.0)
	var offset := axes.inverse() * (point - level.cell_to_world(first.cell)) / level.cell_size
	return Vector2(first.cell.x + offset.x + 0.5, first.cell.z + offset.z + 0.5)


## The transform from cells to pixels.
func _view() -> Transform2D:
	var tracked := _tracked_player()
	var pixels := cell_pixels
	var centre := _to_cells(tracked.global_position) if tracked else Vector2.ZERO
	if pixels <= 0.0 or not tracked:
		_fit()
		var fit := size / _fitted.grow(_MARGIN).size
		pixels = maxf(minf(fit.x, fit.y), 0.001)
		centre = _fitted.get_center()
	return Transform2D(0.0, Vector2.ONE * pixels, 0.0, size / 2.0 - centre * pixels)


func _fit() -> void:
	if _fitted_for != [reveal_all, _discovered.hash()]:
		_fitted_for = [reveal_all, _discovered.hash()]
		var shown := _shown()
		_fitted = _shape(shown[0] if shown else 0).bounds
		for id: int in shown:
			_fitted = _fitted.merge(_shape(id).bounds)


func _draw_sheet() -> void:
	if _rooms.is_empty():
		return
	var view := Transform2D.IDENTITY.scaled(_view().get_scale())
	var here: Array[int] = []
	for id: int in _shown():
		if _shape(id).reaches(storey):
			here.append(id)
		else:
			_draw_room(id, view, other_storeys)
	var doors: Dictionary[GeneratedDoor, bool] = {}
	for id in here:
		_draw_room(id, view, 1.0)
		for door: GeneratedDoor in _doors_of.get(id, []):
			doors[door] = true
	for door in doors:
		_draw_door(door, view)


func _draw_room(id: int, view: Transform2D, opacity: float) -> void:
	var shape := _shape(id)
	var fill: Color = symbol_colors.get(_rooms[id].symbol, room_color)
	for strip in shape.strips:
		# A higher floor is lighter, so that stairs look like steps.
		var rise := minf(0.1 * (shape.strips[strip] - shape.low), 0.5)
		_sheet.draw_rect(view * strip, fill.lightened(rise) * Color(1, 1, 1, opacity))
	_sheet.draw_multiline(view * shape.outline, wall_color * Color(1, 1, 1, opacity), 1.5)


func _draw_door(door: GeneratedDoor, view: Transform2D) -> void:
	var cells := door.cells
	var middle := Vector2(cells[0].x + cells[1].x + 1, cells[0].z + cells[1].z + 1) / 2.0
	var way := cells[1] - cells[0]
	var across := Vector2(way.z, way.x).normalized() * 0.42
	var color := _door_color(door)
	var width := maxf(view.get_scale().x * (0.6 if color == lock_color else 0.25), 2.0)
	_sheet.draw_line(view * (middle - across), view * (middle + across), color, width)
	if color == one_way_color:
		var tip := middle + Vector2(way.x, way.z).normalized() * 0.8
		var corners := PackedVector2Array([middle - across * 1.4, middle + across * 1.4, tip])
		_sheet.draw_colored_polygon(view * corners, color)


func _door_color(door: GeneratedDoor) -> Color:
	var is_open := _opened.has(door.id)
	var is_locked := door.lock_room >= 0 and not _unlocked.has(door.lock_room)
	if door.mission_node >= 0 and level.mission.get_needs(door.mission_node):
		is_locked = true
	if door.kind == "secret":
		var is_found := _discovered.has(door.rooms[0]) and _discovered.has(door.rooms[1])
		return secret_color if is_open or is_found or reveal_all else Color.TRANSPARENT
	if is_locked and not is_open:
		return lock_color
	if door.kind == "one_way" or (door.kind == "shortcut" and not is_open):
		return one_way_color
	return door_color
