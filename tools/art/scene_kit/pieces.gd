extends RefCounted
## Writes the scene kit's pieces. Each stands on its origin, and a wall's inner face looks along +Z.

const Model := preload("model.gd")
const SceneText := preload("scene_text.gd")

const WALL := Vector3(3, 4, 0.4)
const MODELLED := (
	"floor_tile wall arch blind_arch stairs balustrade column pergola mosaic palm urn brazier bench"
	+ " fountain"
)

var _model: Model
var _scene: SceneText
## The properties of each CollisionShape3D of the piece that is being made.
var _shapes: Array[Dictionary] = []


func write() -> void:
	for title in MODELLED.split(" "):
		_model = Model.new()
		_shapes = []
		var is_solid := title not in ["pergola", "mosaic"]
		_scene = SceneText.new(title.to_pascal_case(), "StaticBody3D" if is_solid else "Node3D")
		call("_" + title)
		var mesh := "meshes/%s.res" % title
		_model.save(mesh)
		_scene.add("Mesh", "MeshInstance3D", {"mesh": _scene.external("ArrayMesh", mesh)})
		for shape in _shapes:
			_scene.add("Shape", "CollisionShape3D", shape)
		_scene.save("pieces/%s.tscn" % title)
	_write_doorway()
	_write_cut()


## A marker that brings its own arch, and the wall that fills the arch when it is spare.
func _write_doorway() -> void:
	var sealed: Array[NodePath] = [^"BlindArch"]
	var scene := SceneText.new("Doorway", "ConnectionMarker", {"when_sealed": sealed})
	scene.add("Arch", "arch")
	scene.add("BlindArch", "blind_arch")
	scene.save("pieces/doorway.tscn")


## The polygon reaches from the origin toward -Z, so a room places it on the wall's inner side.
func _write_cut() -> void:
	var scene := SceneText.new("ArchCut", "CSGPolygon3D", {"operation": 2, "polygon": _opening()})
	scene.set_on_root("depth", 1.0)
	scene.set_on_root("material", scene.material("glaze"))
	scene.save("pieces/arch_cut.tscn")


## A pointed arch, 2 m wide and 3.1 m high, anticlockwise from its right foot.
func _opening(grown := 0.0) -> PackedVector2Array:
	var half: Array[Vector2] = [Vector2(1 + grown, 0)]
	for step in 6:
		var reach := Vector2.from_angle(step / 5.0 * acos(0.3 / (1.3 + grown))) * (1.3 + grown)
		half.append(((reach + Vector2(-0.3, 1.85)) * 1000).round() / 1000)
	var outline := PackedVector2Array(half)
	for index in range(half.size() - 2, -1, -1):
		outline.append(half[index] * Vector2(-1, 1))
	return outline


func _solid(type: String, middle: Vector3, properties: Dictionary) -> void:
	_shapes.append({"transform": SceneText.at(middle), "shape": _scene.internal(type, properties)})


func _solid_box(middle: Vector3, size: Vector3) -> void:
	_solid("BoxShape3D", middle, {"size": size})


func _solid_cylinder(radius: float, height: float) -> void:
	_solid("CylinderShape3D", Vector3(0, height / 2, 0), {"height": height, "radius": radius})


func _floor_tile() -> void:
	_model.box("floor", Vector3(0, -0.15, 0), Vector3(3, 0.3, 3))
	_solid_box(Vector3(0, -0.15, 0), Vector3(3, 0.3, 3))


func _wall() -> void:
	var outline: PackedVector2Array = [
		Vector2(1.5, 0), Vector2(1.5, 4), Vector2(-1.5, 4), Vector2(-1.5, 0)
	]
	_model.prism("sandstone", outline, -0.2, 0.2, "wall")
	_solid_box(Vector3(0, 2, 0), WALL)


func _arch() -> void:
	var inner := _opening()
	inner.reverse()
	var hole := _opening(0.14)
	hole.reverse()
	var outline: PackedVector2Array = [
		Vector2(1.5, 0), Vector2(1.5, 4), Vector2(-1.5, 4), Vector2(-1.5, 0)
	]
	_model.prism("sandstone", outline + hole, -0.2, 0.2, "wall")
	_model.prism("glaze", _opening(0.14) + inner, -0.2, 0.24)
	for x: float in [-1.25, 1.25]:
		_solid_box(Vector3(x, 2, 0), Vector3(0.5, 4, 0.4))
	_solid_box(Vector3(0, 3.4, 0), Vector3(2, 1.2, 0.4))


func _blind_arch() -> void:
	_model.prism("tiles", _opening(), -0.1, 0.1)
	_solid_box(Vector3(0, 1.55, 0), Vector3(2, 3.1, 0.2))


## Climbs 2 m toward -Z within one cell. It collides as a ramp, so any character can walk it.
func _stairs() -> void:
	for step in 8:
		var height := (step + 1) * 0.25
		var z := 1.5 - (step + 0.5) * 0.375
		_model.box("glaze", Vector3(0, height / 2 - 0.03, z), Vector3(3, height - 0.06, 0.375))
		_model.box("marble", Vector3(0, height - 0.03, z + 0.015), Vector3(3, 0.06, 0.405))
	var points := PackedVector3Array()
	for x: float in [-1.5, 1.5]:
		points.append_array([Vector3(x, 0, 1.5), Vector3(x, 0, -1.5), Vector3(x, 2, -1.5)])
	_solid("ConvexPolygonShape3D", Vector3.ZERO, {"points": points})


func _balustrade() -> void:
	_model.box("marble", Vector3(0, 0.84, 0), Vector3(3, 0.12, 0.26))
	for post in 7:
		_model.at.origin.x = (post - 3) * 0.43
		_model.lathe("marble", [0.1, 0, 0.06, 0.12, 0.12, 0.3, 0.05, 0.62, 0.09, 0.8], 8)
	_solid_box(Vector3(0, 0.45, 0), Vector3(3, 0.9, 0.26))


func _column() -> void:
	_model.box("sandstone", Vector3(0, 0.12, 0), Vector3(0.7, 0.24, 0.7))
	_model.lathe("clay", [0.33, 0.24, 0.28, 0.4, 0.27, 1.1])
	_model.lathe("marble", [0.27, 1.1, 0.23, 3.2])
	_model.lathe("brass", [0.23, 3.15, 0.29, 3.22, 0.23, 3.3])
	_model.lathe("glaze", [0.23, 3.3, 0.28, 3.6, 0.44, 3.85, 0, 3.85])
	_model.box("sandstone", Vector3(0, 3.92, 0), Vector3(0.8, 0.15, 0.8))
	_solid_cylinder(0.35, 4)


## Beams that lie on the walls over one cell.
func _pergola() -> void:
	for beam in 5:
		_model.box("wood", Vector3(0, 4.23, (beam - 2) * 0.6), Vector3(3, 0.18, 0.14))
	for x: float in [-1.35, 1.35]:
		_model.box("wood", Vector3(x, 4.07, 0), Vector3(0.2, 0.14, 3))


func _mosaic() -> void:
	_model.lathe("mosaic", [1.98, 0.015, 0, 0.015], 48)


func _palm() -> void:
	_model.lathe("glaze", [0.4, 0, 0.56, 0.55, 0.6, 0.7, 0.5, 0.7, 0.5, 0.62])
	_model.lathe("wood", [0.5, 0.62, 0, 0.62])
	for ring in 10:
		var height := 0.6 + ring * 0.42
		_model.at.origin.x = ring * ring * 0.003
		_model.lathe("wood", [0.1, height, 0.17 - ring * 0.004, height + 0.44, 0, height + 0.44], 7)
	for frond in 16:
		var turn := Basis(Vector3.UP, frond * 2.4) * Basis(Vector3.BACK, frond % 3 * 0.35 - 0.15)
		_model.at = Transform3D(turn, Vector3(0.25, 4.8, 0))
		for part in 6:
			for side: float in [-1.0, 1.0]:
				var edge := _spine(part + 1.2) + Vector3(0, -0.14, side * (0.34 - part * 0.04))
				_model.polygon("leaf", [_spine(part), _spine(part + 1), edge])
	_solid_cylinder(0.6, 0.7)
	_solid_cylinder(0.18, 4)


func _spine(part: float) -> Vector3:
	return Vector3(part * 0.27, part * 0.2 - part * part * 0.04, 0)


func _urn() -> void:
	_model.lathe("clay", [0.2, 0, 0.4, 0.45, 0.45, 0.7])
	_model.lathe("glaze", [0.45, 0.7, 0.42, 0.88])
	_model.lathe("clay", [0.42, 0.88, 0.18, 1.12, 0.26, 1.3, 0.18, 1.3, 0, 1.0])
	_solid_cylinder(0.45, 1.3)


func _brazier() -> void:
	_model.lathe("sandstone", [0.36, 0, 0.36, 0.15, 0.2, 0.25, 0.16, 0.9], 8)
	_model.lathe("brass", [0.16, 0.9, 0.38, 1.02, 0.46, 1.2, 0.38, 1.2, 0, 1.1])
	for tongue in 4:
		_model.at.origin = Vector3(0.14 * signi(tongue), 0, 0).rotated(Vector3.UP, tongue * 2.1)
		_model.lathe("flame", [0.08, 1.1, 0.15, 1.28, 0, 1.55 if tongue else 1.8], 5)
	_solid_cylinder(0.4, 1.2)


func _bench() -> void:
	_model.box("marble", Vector3(0, 0.42, 0), Vector3(2, 0.12, 0.6))
	_model.box("clay", Vector3(0, 0.52, 0), Vector3(1.7, 0.08, 0.5))
	for x: float in [-0.75, 0.75]:
		_model.box("sandstone", Vector3(x, 0.18, 0), Vector3(0.2, 0.36, 0.5))
	_solid_box(Vector3(0, 0.28, 0), Vector3(2, 0.56, 0.6))


func _fountain() -> void:
	_model.lathe("glaze", [1.9, 0, 1.9, 0.5], 8)
	_model.lathe("marble", [1.9, 0.5, 2, 0.5, 2, 0.65, 1.7, 0.65, 1.7, 0.45], 8)
	_model.lathe("water", [1.7, 0.5, 0, 0.5], 8)
	_model.lathe("marble", [0.4, 0.5, 0.18, 0.8, 0.18, 1.3, 0.85, 1.6, 0.75, 1.6, 0.7, 1.5])
	_model.lathe("water", [0.75, 1.56, 0, 1.56])
	_model.lathe("brass", [0.14, 1.5, 0.07, 1.9, 0.2, 2.1, 0, 2.45])
	_solid_cylinder(2, 0.65)
	_solid_cylinder(0.85, 1.6)
