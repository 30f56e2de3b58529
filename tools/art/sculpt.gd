extends RefCounted
## Builds a flat-shaded mesh and its collision from boxes and turned shapes.

const MATERIALS := "res://addons/undercroft/starter/materials/%s.tres"

## Collision, as MeshLibrary takes it: a shape, its transform, the next shape.
var shapes: Array = []

var _surfaces: Dictionary[String, SurfaceTool] = {}
var _material := "plain"
var _colour := Color.WHITE
var _frame := Transform3D.IDENTITY


## Sets the material and colour of what follows.
func use(material: String, colour := Color.WHITE) -> void:
	_material = material
	_colour = colour


func paint(colour: Color) -> void:
	use("plain", colour)


## Moves, turns (in degrees) and stretches what follows.
func place(origin := Vector3.ZERO, turn := Vector3.ZERO, stretch := Vector3.ONE) -> void:
	_frame = Transform3D(Basis.from_euler(turn * PI / 180.0) * Basis.from_scale(stretch), origin)


## A convex polygon, anticlockwise from its front. `shades` multiply the colour at each corner.
func face(corners: Array[Vector3], shades: Array[float] = []) -> void:
	if not _surfaces.has(_material):
		_surfaces[_material] = SurfaceTool.new()
		_surfaces[_material].begin(Mesh.PRIMITIVE_TRIANGLES)
	var surface := _surfaces[_material]
	for last in range(2, corners.size()):
		var first := _frame * corners[0]
		var normal := (_frame * corners[last - 1] - first).cross(_frame * corners[last] - first)
		if normal.length() < 1e-7:
			continue
		for index: int in [0, last, last - 1]:
			var point := _frame * corners[index]
			var shade := shades[index] if shades else 1.0
			surface.set_normal(normal.normalized())
			surface.set_color(Color(_colour * shade, 1.0))
			surface.set_uv(_project(point, normal))
			surface.add_vertex(point)


## A box between two corners, whose foot is darkened to `foot_shade`.
func box(low: Vector3, high: Vector3, foot_shade := 1.0) -> void:
	var ring: Array[Vector2] = [
		Vector2(low.x, high.z),
		Vector2(high.x, high.z),
		Vector2(high.x, low.z),
		Vector2(low.x, low.z)
	]
	var top: Array[Vector3] = []
	var bottom: Array[Vector3] = []
	for corner in ring:
		top.append(Vector3(corner.x, high.y, corner.y))
		bottom.append(Vector3(corner.x, low.y, corner.y))
	for side in 4:
		var next := (side + 1) % 4
		face([bottom[side], bottom[next], top[next], top[side]], [foot_shade, foot_shade, 1.0, 1.0])
	face(top)
	bottom.reverse()
	face(bottom)


func cube(centre: Vector3, size: Vector3) -> void:
	box(centre - size / 2.0, centre + size / 2.0)


## Turns a profile of radius, height, radius, height... from the bottom up about a vertical axis.
func lathe(foot: Vector3, profile: Array[float], sides := 8) -> void:
	for ring in range(0, profile.size() - 2, 2):
		for side in sides:
			var corners: Array[Vector3] = []
			for step: Vector2i in [Vector2i(0, 0), Vector2i(1, 0), Vector2i(1, 2), Vector2i(0, 2)]:
				var angle := TAU * (side + step.x + 0.5) / sides
				var radius := profile[ring + step.y]
				var height := profile[ring + step.y + 1]
				corners.append(foot + Vector3(sin(angle) * radius, height, cos(angle) * radius))
			face(corners)


func ball(centre: Vector3, radius: float, sides := 8) -> void:
	var profile: Array[float] = []
	for ring in 6:
		profile.append_array([sin(PI * ring / 5.0) * radius, -cos(PI * ring / 5.0) * radius])
	lathe(centre, profile, sides)


## A rod between two points, tapering to `end_radius` if that is given.
func rod(from: Vector3, to: Vector3, radius: float, end_radius := -1.0, sides := 5) -> void:
	var frame := _frame
	var length := from.distance_to(to)
	var tip := radius if end_radius < 0.0 else end_radius
	_frame *= Transform3D(Basis(Quaternion(Vector3.UP, (to - from) / length)), from)
	lathe(Vector3.ZERO, [0.0, 0.0, radius, 0.0, tip, length, 0.0, length], sides)
	_frame = frame


## A flat ring that faces up.
func ring(centre: Vector3, radius: float, width: float, sides := 24) -> void:
	lathe(centre, [radius, 0.0, radius - width, 0.0], sides)


## A patch that fades from `peak` to nothing at the edges of the rectangle `corner`, `across`, `up`.
## In an additive material it stands in for a light, which costs a node and is limited in number.
func glow(corner: Vector3, across: Vector3, up: Vector3, peak: Vector2) -> void:
	const STEPS := 8
	for row in STEPS:
		for column in STEPS:
			var corners: Array[Vector3] = []
			var shades: Array[float] = []
			for step: Vector2 in [Vector2(0, 0), Vector2(1, 0), Vector2(1, 1), Vector2(0, 1)]:
				var at := (Vector2(column, row) + step) / STEPS
				var reach := Vector2(
					peak.x if at.x < peak.x else 1.0 - peak.x,
					peak.y if at.y < peak.y else 1.0 - peak.y
				)
				corners.append(corner + across * at.x + up * at.y)
				shades.append(pow(maxf(0.0, 1.0 - ((at - peak) / reach).length()), 1.4))
			if shades.max() > 0.0:
				face(corners, shades)


func collide(low: Vector3, high: Vector3) -> void:
	var shape := BoxShape3D.new()
	shape.size = high - low
	shapes.append_array([shape, Transform3D(Basis.IDENTITY, (low + high) / 2.0)])


func collide_hull(points: PackedVector3Array) -> void:
	var shape := ConvexPolygonShape3D.new()
	shape.points = points
	shapes.append_array([shape, Transform3D.IDENTITY])


func mesh() -> ArrayMesh:
	var result := ArrayMesh.new()
	for title in _surfaces:
		var surface := _surfaces[title]
		var material: StandardMaterial3D = load(MATERIALS % title)
		surface.index()
		if material.normal_enabled:
			surface.generate_tangents()
		surface.set_material(material)
		surface.commit(result)
	return result


## Textures span one cell across and two up, so that they run on from piece to piece.
static func _project(point: Vector3, normal: Vector3) -> Vector2:
	match normal.abs().max_axis_index():
		Vector3.AXIS_X:
			return Vector2(point.z / 3.0 + 0.5, -point.y / 4.0)
		Vector3.AXIS_Y:
			return Vector2(point.x / 3.0 + 0.5, point.z / 3.0 + 0.5)
	return Vector2(point.x / 3.0 + 0.5, -point.y / 4.0)
