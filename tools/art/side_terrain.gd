extends SceneTree
## Paints the side-view terrains: each needs 47 tiles, too many to recolour by hand.
##
##     godot --headless -s tools/art/side_terrain.gd
##
## Tiles lie in the order of their neighbour bits, which the TileSet's peering bits follow.

const OUTPUT := "../../godot_project/addons/undercroft/side_view/art/terrain.png"
const TILE := 16
const COLUMNS := 12
const ROWS := 4
## Clockwise from the right: bit 0 of a mask is the first.
const AROUND: Array[Vector2i] = [
	Vector2i(1, 0),
	Vector2i(1, 1),
	Vector2i(0, 1),
	Vector2i(-1, 1),
	Vector2i(-1, 0),
	Vector2i(-1, -1),
	Vector2i(0, -1),
	Vector2i(1, -1),
]
const ALL := 255
const ABOVE := 1 << 6
## Darkest first.
const GRASS: Array[Color] = [Color("24543a"), Color("3f9147"), Color("62bd4f"), Color("a6e061")]
const SOIL: Array[Color] = [Color("38221f"), Color("5e3a2c"), Color("744a34"), Color("96643f")]
const STONE: Array[Color] = [
	Color("11101c"),
	Color("1d1c30"),
	Color("2f3049"),
	Color("474b69"),
	Color("646c8c"),
	Color("8a95b2"),
	Color("bcc7da"),
]
const PEBBLES: Array[Vector2i] = [Vector2i(3, 9), Vector2i(11, 4), Vector2i(9, 13)]
## How far the grass hangs down in each column.
const FRINGE: Array[int] = [5, 5, 6, 7, 6, 5, 4, 5, 6, 6, 7, 6, 5, 4, 4, 5]


func _initialize() -> void:
	var image := Image.create_empty(COLUMNS * TILE, 2 * ROWS * TILE, false, Image.FORMAT_RGBA8)
	var masks := _masks()
	for index in masks.size():
		var corner := Vector2i(index % COLUMNS, floori(index / float(COLUMNS))) * TILE
		for y in TILE:
			for x in TILE:
				var pixel := Vector2i(x, y)
				image.set_pixelv(corner + pixel, _meadow(masks[index], pixel))
				var lower := corner + Vector2i(0, ROWS * TILE)
				image.set_pixelv(lower + pixel, _masonry(masks[index], pixel))
	var folder := (get_script() as Script).resource_path.get_base_dir()
	quit(image.save_png(ProjectSettings.globalize_path(folder).path_join(OUTPUT)))


## The sets of neighbours in which a corner counts only with both sides next to it.
func _masks() -> Array[int]:
	var masks: Array[int] = []
	for mask in ALL + 1:
		var sides := (mask << 1 | mask >> 7) & (mask >> 1 | mask << 7)
		if mask & 0xAA & ~sides == 0:
			masks.append(mask)
	return masks


## The distance in pixels to the nearest open neighbour, with outer corners rounded off.
func _depth(mask: int, pixel: Vector2i, radius: float) -> float:
	var middle := Vector2(pixel) + Vector2(0.5, 0.5)
	var depth := float(TILE)
	var sides := Vector2(TILE, TILE)
	for bit in AROUND.size():
		if mask >> bit & 1 == 1:
			continue
		var corner := Vector2(AROUND[bit] * TILE)
		var distance := middle.distance_to(middle.clamp(corner, corner + Vector2(TILE, TILE)))
		depth = minf(depth, distance)
		if bit % 2 == 0:
			var axis := AROUND[bit].abs().max_axis_index()
			sides[axis] = minf(sides[axis], distance)
	if sides.x < radius and sides.y < radius:
		return radius - sides.distance_to(Vector2(radius, radius))
	return depth


func _meadow(mask: int, pixel: Vector2i) -> Color:
	var depth := _depth(mask, pixel, 4.0)
	if depth < 0.0:
		return Color.TRANSPARENT
	var fringe := FRINGE[pixel.x] if mask & ABOVE == 0 else -2
	if pixel.y < fringe:
		var shade := 3 if depth < 2.0 else 2 if pixel.y < fringe - 2 else 1
		return GRASS[0 if depth < 1.0 else shade]
	if depth < 1.0 or pixel.y == fringe:
		return SOIL[0]
	for pebble in PEBBLES:
		var offset := pixel - pebble
		if offset.x in [0, 1] and offset.y in [0, 1]:
			return SOIL[2 - offset.y] if depth > 7.0 else SOIL[3 - 2 * offset.y]
	var dither := (pixel.x + pixel.y) % 2 * 1.5
	return SOIL[3] if depth + dither < 4.0 else SOIL[2] if depth + dither < 11.0 else SOIL[1]


## Courses of blocks that fade into the dark behind the wall's face.
func _masonry(mask: int, pixel: Vector2i) -> Color:
	var depth := _depth(mask, pixel, 2.0)
	if depth < 0.0:
		return Color.TRANSPARENT
	if mask & ABOVE == 0 and pixel.y in [1, 2] and depth >= 1.0:
		return STONE[7 - pixel.y]
	if depth < 1.0 or depth >= 15.0:
		return STONE[0]
	var in_block := Vector2i((pixel.x + (4 if pixel.y < 8 else 12)) % TILE, pixel.y % 8)
	var shade := 4 - floori((depth + (pixel.x + pixel.y) % 2) / 5.0)
	if in_block.x == 0 or in_block.y == 7:
		shade -= 2
	elif in_block.x == 1 or in_block.y == 0:
		shade += 1
	return STONE[maxi(shade, 0)]
