@tool
extends Control
## Draws one floor plan, with its doorways.

const LEAST_CELLS := 9.0
const FLOOR := Color(0.45, 0.47, 0.52)
const PIT := Color(0.08, 0.08, 0.1)
const PILLAR := Color(0.15, 0.15, 0.18)
const DOORWAY := Color(1.0, 0.7, 0.2)
const ARROWS: Dictionary[String, Vector2] = {
	"^": Vector2.UP, ">": Vector2.RIGHT, "v": Vector2.DOWN, "<": Vector2.LEFT
}

var _rows: PackedStringArray
var _doorways: PackedVector2Array


## `room` is one of the `rooms` of `RoomStyle._preview_shapes`.
func _init(room: Dictionary) -> void:
	_rows = room.plan
	_doorways = room.doorways
	tooltip_text = room.name
	size_flags_horizontal = Control.SIZE_EXPAND_FILL
	custom_minimum_size.y = 84 * EditorInterface.get_editor_scale()


func _draw() -> void:
	var cells := Vector2(0, _rows.size())
	for row in _rows:
		cells.x = maxf(cells.x, row.length())
	var step := floorf(minf(size.x, size.y) / (maxf(maxf(cells.x, cells.y), LEAST_CELLS) + 1.0))
	draw_set_transform(((size - cells * step) / 2.0).floor(), 0.0, Vector2.ONE * maxf(step, 1.0))
	for z in _rows.size():
		for x in _rows[z].length():
			_draw_letter(_rows[z][x], Vector2(x, z))
	for doorway in _doorways:
		draw_rect(Rect2(doorway + Vector2.ONE * 0.2, Vector2.ONE * 0.6), DOORWAY)


func _draw_letter(letter: String, corner: Vector2) -> void:
	if letter == " ":
		return
	var color := PIT if letter == "_" else FLOOR.lightened(minf(letter.to_int() * 0.35, 0.9))
	draw_rect(Rect2(corner, Vector2.ONE), color)
	var middle := corner + Vector2.ONE / 2.0
	if letter == "o":
		draw_circle(middle, 0.35, PILLAR)
	elif letter in ARROWS:
		var way := ARROWS[letter] * 0.45
		var foot := middle - way
		var points := [middle + way, foot + way.orthogonal(), foot - way.orthogonal()]
		draw_colored_polygon(points, Color.WHITE)
