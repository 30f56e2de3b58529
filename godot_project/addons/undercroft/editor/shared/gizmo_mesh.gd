@tool
extends RefCounted
## Collects colored shapes into one mesh for a gizmo.

const WALKABLE := Color(0.3, 0.8, 1.0, 0.25)
const PATH := Color(1.0, 0.65, 0.1, 0.7)
## A tile is raised by this much, so that it does not flicker against the floor under it.
const LIFT := Vector3(0.0, 0.06, 0.0)

var _points := PackedVector3Array()
var _colors := PackedColorArray()


func triangle(a: Vector3, b: Vector3, c: Vector3, color: Color) -> void:
	_points.append_array([a, b, c])
	_colors.append_array([color, color, color])


## Adds a rectangle that reaches `u` and `v` in both directions from its center.
func quad(center: Vector3, u: Vector3, v: Vector3, color: Color) -> void:
	triangle(center - u - v, center + u - v, center + u + v, color)
	triangle(center - u - v, center + u + v, center - u + v, color)


## Adds a tile on the floor of one cell. It leaves a gap to the next tile.
func tile(on_floor: Vector3, cell_size: Vector3, color: Color) -> void:
	var half := cell_size * 0.45
	quad(on_floor + LIFT, Vector3(half.x, 0, 0), Vector3(0, 0, half.z), color)


## Adds a line with a width, which can be seen from any direction.
func bar(from: Vector3, to: Vector3, width: float, color: Color) -> void:
	var along := (to - from) / 2.0
	var across := along.cross(Vector3.UP).normalized()
	if across.is_zero_approx():
		across = Vector3.RIGHT
	quad(from + along, along, across * width / 2.0, color)
	quad(from + along, along, across.cross(along).normalized() * width / 2.0, color)


func arrow(from: Vector3, to: Vector3, width: float, color: Color) -> void:
	var forward := from.direction_to(to)
	var neck := to - forward * width * 3.0
	var across := forward.cross(Vector3.UP).normalized() * width * 1.8
	bar(from, neck, width, color)
	for wing: Vector3 in [across, across.cross(forward)]:
		triangle(neck - wing, neck + wing, to, color)


func outline(box: AABB, width: float, color: Color) -> void:
	for corner: int in 8:
		for axis: int in [1, 2, 4]:
			if corner & axis == 0:
				bar(box.get_endpoint(corner), box.get_endpoint(corner | axis), width, color)


## Adds a gem that stands on its point. Its faces differ in shade, so that it looks solid.
func gem(foot: Vector3, height: float, color: Color) -> void:
	var waist := foot + Vector3.UP * height * 0.6
	for side: int in 4:
		var a := waist + Vector3.RIGHT.rotated(Vector3.UP, side * PI / 2.0) * height * 0.35
		var b := waist + Vector3.FORWARD.rotated(Vector3.UP, side * PI / 2.0) * height * 0.35
		triangle(a, b, foot + Vector3.UP * height, color.darkened(0.1 * side))
		triangle(a, b, foot, color.darkened(0.2 + 0.1 * side))


## Shows the shapes. With `on_top`, they are also seen through walls.
func show(gizmo: EditorNode3DGizmo, on_top := false, transform := Transform3D.IDENTITY) -> void:
	if _points.is_empty():
		return
	var material := StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	material.cull_mode = BaseMaterial3D.CULL_DISABLED
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	material.disable_fog = true
	material.no_depth_test = on_top
	material.render_priority = int(on_top)
	gizmo.add_mesh(_mesh(), material, transform)


## Lets a click on the shapes select the gizmo's node.
func catch_clicks(gizmo: EditorNode3DGizmo) -> void:
	if not _points.is_empty():
		gizmo.add_collision_triangles(_mesh().generate_triangle_mesh())


func _mesh() -> ArrayMesh:
	var arrays: Array = []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = _points
	arrays[Mesh.ARRAY_COLOR] = _colors
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	return mesh
