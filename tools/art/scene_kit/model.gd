extends RefCounted
## A mesh that is put together from simple solids, with one surface for each material.

const SceneText := preload("scene_text.gd")

## Where the next solids go.
var at := Transform3D.IDENTITY

var _surfaces: Dictionary[String, SurfaceTool] = {}


func box(material: String, middle: Vector3, size: Vector3) -> void:
	var corner := Vector2(middle.x - size.x / 2, middle.y - size.y / 2)
	var outline := PackedVector2Array()
	for step: Vector2 in [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]:
		outline.append(corner + step * Vector2(size.x, size.y))
	prism(material, outline, middle.z - size.z / 2, middle.z + size.z / 2)


## An anticlockwise outline in X and Y, from `back` to `front` in Z. `face` is the front's material.
func prism(
	material: String, outline: PackedVector2Array, back: float, front: float, face := ""
) -> void:
	var lift := func(index: int, z: float) -> Vector3:
		return Vector3(outline[index].x, outline[index].y, z)
	var indices := Array(Geometry2D.triangulate_polygon(outline))
	for first in range(0, indices.size(), 3):
		var corners := indices.slice(first, first + 3)
		polygon(face if face else material, corners.map(lift.bind(front)))
		corners.reverse()
		polygon(material, corners.map(lift.bind(back)))
	for index in outline.size():
		var next := (index + 1) % outline.size()
		var near: Array = [index, next].map(lift.bind(back))
		polygon(material, near + [next, index].map(lift.bind(front)))


## A solid of revolution about Y. `profile` holds a radius and a height in turn, from the bottom up.
func lathe(material: String, profile: Array[float], sides := 12) -> void:
	for index in range(0, profile.size() - 2, 2):
		var low := Vector3(profile[index], profile[index + 1], 0)
		var high := Vector3(profile[index + 2], profile[index + 3], 0)
		for side in sides:
			var from := Basis(Vector3.UP, TAU * side / sides)
			var to := Basis(Vector3.UP, TAU * (side + 1) / sides)
			polygon(material, [from * low, to * low, to * high, from * high])


## A convex face. Its corners run anticlockwise as it is seen.
func polygon(material: String, corners: Array) -> void:
	if material not in _surfaces:
		_surfaces[material] = SurfaceTool.new()
		_surfaces[material].begin(Mesh.PRIMITIVE_TRIANGLES)
	for index in range(1, corners.size() - 1):
		var points: Array[Vector3] = [at * corners[0], at * corners[index + 1], at * corners[index]]
		var normal := (points[2] - points[0]).cross(points[1] - points[0])
		if normal.length() > 0.000001:
			_surfaces[material].set_normal(normal.normalized())
			for point in points:
				_surfaces[material].add_vertex(point)


func save(path: String) -> void:
	var mesh := ArrayMesh.new()
	for title in _surfaces:
		# Only the path is saved, so the textures need not have been imported yet.
		var material := StandardMaterial3D.new()
		material.take_over_path(SceneText.FOLDER + "materials/%s.tres" % title)
		_surfaces[title].set_material(material)
		_surfaces[title].index()
		_surfaces[title].commit(mesh)
	DirAccess.make_dir_recursive_absolute((SceneText.FOLDER + path).get_base_dir())
	ResourceSaver.save(mesh, SceneText.FOLDER + path, ResourceSaver.FLAG_COMPRESS)
