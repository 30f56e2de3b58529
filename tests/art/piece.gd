extends RefCounted
## One model of a kit, with its collision. It can be painted in a GridMap or placed as a node.

const Piece := preload("piece.gd")
const STONE := Color(0.62, 0.6, 0.66)
const EARTH := Color(0.5, 0.42, 0.32)
const WOOD := Color(0.75, 0.45, 0.2)

var mesh: ArrayMesh
## Shapes and their transforms in turn, as a MeshLibrary holds them.
var shapes := []


## `parts` holds meshes and their transforms in turn.
func _init(parts: Array, solid: Array, colour := STONE) -> void:
	var surface := SurfaceTool.new()
	for index in range(0, parts.size(), 2):
		surface.append_from(parts[index], 0, parts[index + 1])
	var material := StandardMaterial3D.new()
	material.albedo_color = colour
	surface.set_material(material)
	mesh = surface.commit()
	shapes = solid


## A piece that looks and collides like these AABBs.
static func boxes(list: Array, colour := STONE) -> Piece:
	var parts := []
	var solid := []
	for box: AABB in list:
		var look := BoxMesh.new()
		var shape := BoxShape3D.new()
		look.size = box.size
		shape.size = box.size
		parts += [look, Transform3D(Basis(), box.get_center())]
		solid += [shape, parts[-1]]
	return Piece.new(parts, solid, colour)


## A square floor around the origin, from the height `top` down.
static func slab(width: float, top: float, thickness: float) -> Piece:
	return boxes(
		[AABB(Vector3(-width / 2, top - thickness, -width / 2), Vector3(width, thickness, width))],
		EARTH
	)


## A wall along X that stands on the origin, with its middle at `z`. It may have an `opening`.
static func wall(size: Vector3, z := 0.0, opening := Vector2.ZERO) -> Piece:
	var corner := Vector3(-size.x / 2, 0, z - size.z / 2)
	if opening == Vector2.ZERO:
		return boxes([AABB(corner, size)])
	var post := Vector3((size.x - opening.x) / 2, size.y, size.z)
	var lintel := Vector3(opening.x, size.y - opening.y, size.z)
	return boxes(
		[
			AABB(corner, post),
			AABB(corner + Vector3(post.x + opening.x, 0, 0), post),
			AABB(corner + Vector3(post.x, opening.y, 0), lintel),
		]
	)


## A piece that looks like `look` and collides as `shape`, with the middle of both at `middle`.
static func primitive(look: Mesh, shape: Shape3D, middle: Vector3, colour := WOOD) -> Piece:
	var at := Transform3D(Basis(), middle)
	return Piece.new([look, at], [shape, at], colour)


## An upright cylinder that stands on the origin.
static func cylinder(radius: float, height: float) -> Piece:
	var look := CylinderMesh.new()
	look.top_radius = radius
	look.bottom_radius = radius
	look.height = height
	look.radial_segments = 12
	var shape := CylinderShape3D.new()
	shape.radius = radius
	shape.height = height
	return primitive(look, shape, Vector3(0, height / 2, 0))


## A square that is seen from its +Z side alone, and stops only what comes from there.
static func sheet(side: float, at: Transform3D, colour := STONE) -> Piece:
	var quad := QuadMesh.new()
	quad.size = Vector2(side, side)
	return Piece.new([quad, at], [], colour).as_trimesh()


## A solid slope that climbs toward +Z. Its foot is at `z`.
static func ramp(size: Vector3, z: float) -> Piece:
	var look := PrismMesh.new()
	look.size = Vector3(size.z, size.y, size.x)
	look.left_to_right = 1
	var at := Transform3D(Basis(Vector3.UP, -PI / 2), Vector3(0, size.y / 2, z + size.z / 2))
	return Piece.new([look, at], [look.create_convex_shape(), at], WOOD)


## Steps that climb toward +Z from the origin.
static func stairs(size: Vector3, rise := 0.25) -> Piece:
	var count := roundi(size.y / rise)
	var tread := size.z / count
	var step := func(index: int) -> AABB:
		return AABB(
			Vector3(-size.x / 2, 0, index * tread), Vector3(size.x, (index + 1) * rise, tread)
		)
	return boxes(range(count).map(step), WOOD)


## `count` copies side by side along X, which together are `width` wide.
func in_a_row(count: int, width: float) -> Piece:
	var parts := []
	var solid := []
	for index in count:
		var at := Transform3D(Basis(), Vector3(((index + 0.5) / count - 0.5) * width, 0, 0))
		parts += [mesh, at]
		solid += [shapes[0], at * shapes[1]]
	return Piece.new(parts, solid, WOOD)


## Makes it collide as its convex hull.
func as_convex() -> Piece:
	shapes = [mesh.create_convex_shape(), Transform3D()]
	return self


## Makes it collide as its own triangles, as Godot's importer and "Create Trimesh" do.
func as_trimesh() -> Piece:
	shapes = [mesh.create_trimesh_shape(), Transform3D()]
	return self


## A mesh with a body below it, as an imported model has.
func to_node(at: Transform3D) -> MeshInstance3D:
	var node := MeshInstance3D.new()
	node.name = "Model"
	node.mesh = mesh
	node.transform = at
	var body := StaticBody3D.new()
	node.add_child(body, true)
	for index in range(0, shapes.size(), 2):
		var collision := CollisionShape3D.new()
		collision.shape = shapes[index]
		collision.transform = shapes[index + 1]
		body.add_child(collision, true)
	return node
