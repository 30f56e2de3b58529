extends RefCounted
## Paints the scene kit's textures and writes its materials. They are projected along the axes, so
## CSG and meshes need no UVs.

const RoomScene := preload("../room_scene.gd")
const SceneText := preload("scene_text.gd")

const SAND := Color(0.8, 0.65, 0.46)
const CREAM := Color(0.9, 0.82, 0.67)
const CLAY := Color(0.68, 0.33, 0.2)
const TURQUOISE := Color(0.12, 0.58, 0.6)
const BLUE := Color(0.1, 0.24, 0.48)
const GOLD := Color(0.9, 0.68, 0.25)
const PLAIN := {
	"marble": {"albedo_color": CREAM, "roughness": 0.6},
	"clay": {"albedo_color": CLAY},
	"glaze": {"albedo_color": TURQUOISE, "roughness": 0.35},
	"brass": {"albedo_color": GOLD, "roughness": 0.35, "metallic": 0.4},
	"wood": {"albedo_color": Color(0.38, 0.23, 0.13)},
	"leaf": {"albedo_color": Color(0.24, 0.46, 0.17), "cull_mode": BaseMaterial3D.CULL_DISABLED},
	"water": {"albedo_color": Color(0.16, 0.56, 0.72), "roughness": 0.1},
	"flame": {"albedo_color": Color(1, 0.76, 0.3), "shading_mode": 0},
}

var _grain := FastNoiseLite.new()


func write() -> void:
	_grain.frequency = 0.05
	for title: String in PLAIN:
		_write_material(title, PLAIN[title])
	_write_textured("wall", Vector2(3, 4), _wall)
	_write_textured("floor", Vector2(1.5, 1.5), _floor)
	_write_textured("sandstone", Vector2(3, 3), _sandstone, {"uv1_world_triplanar": true})
	_write_textured("tiles", Vector2(1.5, 1.5), _tiles)
	_write_textured("mosaic", Vector2(4, 4), _mosaic, {"uv1_offset": Vector3(0.5, 0.5, 0.5)})


## `colour_at` takes a place in metres, with Y up. One repeat of the texture covers `size`.
func _write_textured(title: String, size: Vector2, colour_at: Callable, more := {}) -> void:
	var pixels := Vector2i(size * 256)
	var image := Image.create_empty(pixels.x, pixels.y, false, Image.FORMAT_RGB8)
	for y in pixels.y:
		for x in pixels.x:
			var colour: Color = colour_at.call(Vector2(x + 0.5, pixels.y - y - 0.5) / 256)
			var shade := 1 + 0.02 * roundf(2 * _grain.get_noise_2d(x, y))
			image.set_pixel(x, y, colour * shade)
	image.shrink_x2()
	var path := SceneText.FOLDER + "textures/%s.png" % title
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	image.save_png(path)
	var properties := {
		"albedo_texture": &'ExtResource("texture")',
		"uv1_scale": Vector3(1 / size.x, 1 / size.y, 1 / size.x),
		"uv1_triplanar": true,
		"uv1_triplanar_sharpness": 150.0,
		"texture_filter": BaseMaterial3D.TEXTURE_FILTER_LINEAR_WITH_MIPMAPS_ANISOTROPIC,
	}
	var head := '[ext_resource type="Texture2D" path="%s" id="texture"]\n\n' % path
	_write_material(title, properties.merged(more), head)


func _write_material(title: String, properties: Dictionary, head := "") -> void:
	var text := '[gd_resource type="StandardMaterial3D" format=3]\n\n%s[resource]\n%s'
	var path := SceneText.FOLDER + "materials/%s.tres" % title
	RoomScene.write(path, text % [head, SceneText.lines(properties)])


## From the floor up: a plinth, glazed tiles, plaster, and a frieze.
func _wall(at: Vector2) -> Color:
	if at.y < 0.25:
		return SAND.darkened(0.25)
	if at.y < 1.0:
		return _tiles(at - Vector2(0, 0.25))
	if at.y < 1.12:
		return GOLD if at.y < 1.05 else BLUE
	if at.y < 3.3 or at.y > 3.8:
		return CREAM
	if at.y < 3.36 or at.y > 3.74:
		return BLUE
	return CLAY if (at.y - 3.4) / 0.3 < pingpong(at.x / 0.1875, 1) and at.y > 3.4 else SAND


func _tiles(at: Vector2) -> Color:
	var inside := _from_middle(at, 0.375)
	if maxf(inside.x, inside.y) > 0.48:
		return TURQUOISE.darkened(0.3)
	var diamond := inside.x + inside.y
	return CREAM if diamond < 0.14 else BLUE if diamond < 0.44 else TURQUOISE


## Octagons, with small clay squares between them.
func _floor(at: Vector2) -> Color:
	var inside := _from_middle(at, 0.75)
	var diamond := inside.x + inside.y
	if diamond > 0.82:
		return CLAY
	if diamond > 0.8 or maxf(inside.x, inside.y) > 0.488:
		return SAND.darkened(0.2)
	return CREAM.lerp(SAND, 0.45 + 0.25 * _chance((at / 0.75).floor()))


func _sandstone(at: Vector2) -> Color:
	var course := floorf(at.y / 0.5)
	var along := fposmod(at.x + course * 0.5, 3)
	if fposmod(at.y, 0.5) < 0.02 or fposmod(along, 1) < 0.02:
		return SAND.darkened(0.22)
	return SAND.darkened(0.1 * _chance(Vector2(floorf(along), course)))


## A sun in rings.
func _mosaic(at: Vector2) -> Color:
	var out := at - Vector2(2, 2)
	var ray := pingpong(out.angle() / TAU * 24, 1)
	var radius := out.length()
	if radius < 0.55:
		return CLAY if radius > 0.48 else GOLD
	if radius < 1.45:
		return GOLD if radius < 0.62 + 0.75 * ray else BLUE
	if radius < 1.52 or radius > 1.88:
		return CLAY
	return CREAM if absf(radius - 1.7) / 0.15 < pingpong(ray * 4, 1) else TURQUOISE


## How far `at` is from the middle of its square tile on each axis, from 0 to 0.5.
func _from_middle(at: Vector2, side: float) -> Vector2:
	return ((at / side).posmod(1) - Vector2(0.5, 0.5)).abs()


func _chance(key: Vector2) -> float:
	return hash(Vector2i(key)) % 100 / 100.0
