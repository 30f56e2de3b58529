extends RefCounted
## The shape of a room as seen from above, in cells. It is worked out once and drawn many times.

const SIDES: Array[Vector2i] = [Vector2i.UP, Vector2i.RIGHT, Vector2i.DOWN, Vector2i.LEFT]

## The heights of its lowest and highest walkable cells.
var low := 0
var high := 0
var bounds := Rect2()
## The height of each strip. A strip is a row of cells that have the same height.
var strips: Dictionary[Rect2, int] = {}
## The two ends of each piece of its outline.
var outline := PackedVector2Array()


func _init(cells: Array[Vector3i]) -> void:
	if cells.is_empty():
		return
	var heights: Dictionary[Vector2i, int] = {}
	low = cells[0].y
	high = low
	bounds = Rect2(cells[0].x, cells[0].z, 1, 1)
	for cell in cells:
		var column := Vector2i(cell.x, cell.z)
		heights[column] = maxi(cell.y, heights.get(column, cell.y))
		low = mini(low, cell.y)
		high = maxi(high, cell.y)
		bounds = bounds.merge(Rect2(column, Vector2.ONE))
	for column in heights:
		for side in SIDES:
			if not heights.has(column + side):
				var middle := Vector2(column) + (Vector2.ONE + Vector2(side)) / 2.0
				outline.append(middle + Vector2(side).orthogonal() / 2.0)
				outline.append(middle - Vector2(side).orthogonal() / 2.0)
		if heights.get(column + Vector2i.LEFT) != heights[column]:
			var length := 1
			while heights.get(column + Vector2i.RIGHT * length) == heights[column]:
				length += 1
			strips[Rect2(column, Vector2(length, 1))] = heights[column]


func reaches(height: int) -> bool:
	return low <= height and height <= high
