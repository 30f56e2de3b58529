extends SceneTree
## Paints the starter kit's tiling textures. See docs/reference/starter-kit.md for the command.

const FOLDER := "res://addons/undercroft/starter/textures/"
const SIZE := 512

var _random := RandomNumberGenerator.new()
var _blotches := _noise(1, 0.008, 4)
var _grain := _noise(2, 0.06, 4)
var _chips := _noise(3, 0.03, 3)


func _init() -> void:
	_random.seed = 7
	DirAccess.make_dir_recursive_absolute(FOLDER)
	_masonry("brick", [4, 5, 4, 5, 4, 4, 5, 4, 5, 4, 5, 4], Color(0.56, 0.52, 0.47), true)
	_masonry("flagstone", [3, 4, 3, 4], Color(0.47, 0.47, 0.48), false)
	var grain := Image.create_empty(SIZE, SIZE, false, Image.FORMAT_L8)
	for y in SIZE:
		for x in SIZE:
			var value := 0.62 + 0.2 * _blotches.get_pixel(x, y).r + 0.24 * _grain.get_pixel(x, y).r
			grain.set_pixel(x, y, Color(value, value, value))
	grain.save_png(FOLDER + "grain.png")
	quit()


static func _noise(noise_seed: int, frequency: float, octaves: int) -> Image:
	var noise := FastNoiseLite.new()
	noise.seed = noise_seed
	noise.frequency = frequency
	noise.fractal_octaves = octaves
	noise.fractal_gain = 0.6
	return noise.get_seamless_image(SIZE, SIZE)


## Courses of stones, as many to a course as `courses` says. Only `bonded` stones cross the edge
## of the texture: floors are turned at random, so theirs must end there.
func _masonry(title: String, courses: Array[int], base: Color, bonded: bool) -> void:
	var albedo := Image.create_empty(SIZE, SIZE, false, Image.FORMAT_RGB8)
	var relief := Image.create_empty(SIZE, SIZE, false, Image.FORMAT_RF)
	for course in courses.size():
		var top := course * SIZE / courses.size()
		var bottom := (course + 1) * SIZE / courses.size()
		var count := courses[course]
		var left := _random.randi_range(0, SIZE) if bonded else 0
		var start := left
		for stone in count:
			var jitter := 0.0 if stone == count - 1 else _random.randf_range(-0.22, 0.22)
			var right := start + roundi((stone + 1 + jitter) * SIZE / count)
			_stone(albedo, relief, Rect2i(left, top, right - left, bottom - top), base)
			left = right
	albedo.save_png(FOLDER + title + ".png")
	relief.bump_map_to_normal_map(5.0)
	relief.convert(Image.FORMAT_RGB8)
	relief.resize(SIZE / 2, SIZE / 2)
	relief.save_png(FOLDER + title + "_normal.png")


func _stone(albedo: Image, relief: Image, area: Rect2i, base: Color) -> void:
	var tint := base.lerp(Color(0.55, 0.45, 0.36), _random.randf() * 0.45)
	tint = tint.lerp(Color(0.4, 0.45, 0.5), _random.randf() * 0.35)
	tint *= _random.randf_range(0.78, 1.15)
	var shift := Vector2i(_random.randi_range(0, SIZE), _random.randi_range(0, SIZE))
	var half := Vector2(area.size) / 2.0
	for y in range(area.position.y, area.end.y):
		for x in range(area.position.x, area.end.x):
			var at := Vector2i(x % SIZE, y)
			var own := (at + shift) % SIZE
			var chips := _chips.get_pixelv(own).r
			var grain := _grain.get_pixelv(own).r
			var corner := (Vector2(x, y) - Vector2(area.position) - half).abs() - half
			var depth := 8.0 - (corner + Vector2(8, 8)).max(Vector2.ZERO).length()
			var face := smoothstep(0.0, 4.5, depth + 1.5 - chips * 5.0)
			var colour := tint * (0.68 + 0.3 * chips + 0.32 * grain)
			var damp := smoothstep(0.58, 0.9, _blotches.get_pixelv(at).r + 0.2 * (0.5 - face))
			colour = Color(0.17, 0.16, 0.15).lerp(colour, smoothstep(0.0, 0.7, face))
			albedo.set_pixelv(at, colour.lerp(Color(0.25, 0.3, 0.19), damp * grain * 0.8))
			relief.set_pixelv(at, Color(face * (0.55 + 0.3 * chips + 0.15 * grain), 0, 0))
