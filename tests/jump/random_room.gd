extends RefCounted
## A walled yard with one doorway, and solids of every kind under every kind of parent.

const HALF := 5.0
const SOLIDS := (
	"box sphere cylinder capsule ramp trimesh height_map steps shelf csg_arch csg_cone csg_wedge"
	+ " grid_map disabled area"
)
const PARENTS := "none turned scaled plain top_level hidden switched_off"

var room := RoomVolume.new()
## Each solid's kind and its parent's.
var contents: Array[String] = []

var _random := RandomNumberGenerator.new()


func _init(room_seed: int) -> void:
	_random.seed = hash(room_seed)
	room.symbols = ["normal"]
	var height := _random.randf_range(3, 6)
	_block(room, Vector3(0, -0.2, 0), Vector3(2 * HALF, 0.4, 2 * HALF))
	for side: int in [-1, 1]:
		_block(room, Vector3(side * (HALF - 0.2), height / 2, 0), Vector3(0.4, height, 2 * HALF))
		_block(room, Vector3(side * 3, height / 2, HALF - 0.2), Vector3(4, height, 0.4))
	_block(room, Vector3(0, height / 2, 0.2 - HALF), Vector3(2 * HALF, height, 0.4))
	_block(room, Vector3(0, (height + 2.5) / 2, HALF - 0.2), Vector3(2, height - 2.5, 0.4))
	var marker := ConnectionMarker.new()
	marker.transform = Transform3D(Basis(Vector3.UP, PI), Vector3(0, 0, HALF))
	room.add_child(marker, true)
	for _solid in _random.randi_range(5, 10):
		var kinds := [_pick(SOLIDS), _pick(PARENTS)]
		contents.append(" under ".join(kinds))
		var solid: Node3D = call("_" + kinds[0])
		solid.name = kinds[0]
		var at := Vector3(_random.randf_range(-3, 3), 0, _random.randf_range(-3, 1))
		var turn := 0.0 if kinds[0] == "grid_map" else _random.randf() * TAU
		_place(solid, Transform3D(Basis(Vector3.UP, turn), at) * solid.transform, kinds[1])


## Shuts the doorway, as a lock would.
func shut() -> void:
	_block(room, Vector3(0, 1.25, HALF + 0.1), Vector3(2.2, 2.5, 0.2))


func _pick(words: String) -> String:
	return words.get_slice(" ", _random.randi() % words.get_slice_count(" "))


## Puts `solid` at `at` in the room, whatever its parent does.
func _place(solid: Node3D, at: Transform3D, kind: String) -> void:
	var parent := Node3D.new()
	room.add_child(parent, true)
	if kind != "none" and solid is not GridMap:
		parent.transform = Transform3D(Basis(Vector3.UP, _random.randf() * TAU), Vector3(1, 0.5, -2))
	solid.transform = parent.transform.affine_inverse() * at
	var holder: Node = parent
	match kind:
		"scaled":
			solid.scale *= 1.0 if solid is GridMap else 0.8
		"plain":
			holder = Node.new()
			parent.add_child(holder, true)
			solid.transform = at
		"top_level":
			solid.top_level = true
			solid.transform = at
		"hidden":
			parent.visible = solid is not CollisionObject3D
		"switched_off":
			parent.process_mode = Node.PROCESS_MODE_DISABLED
	holder.add_child(solid, true)


func _size(least := 0.6, most := 2.2) -> float:
	return _random.randf_range(least, most)


func _body(shape: Shape3D, at := Vector3.ZERO, body: Node3D = null) -> Node3D:
	body = body if body else StaticBody3D.new()
	var holder := CollisionShape3D.new()
	holder.shape = shape
	holder.position = at
	body.add_child(holder, true)
	return body


func _cuboid(size: Vector3) -> BoxShape3D:
	var shape := BoxShape3D.new()
	shape.size = size
	return shape


func _block(parent: Node, at: Vector3, size: Vector3) -> void:
	parent.add_child(_body(_cuboid(size), at), true)


func _box() -> Node3D:
	var size := Vector3(_size(), _size(0.1, 2.6), _size(0.1))
	return _body(_cuboid(size), Vector3.UP * size.y / 2)


func _sphere() -> Node3D:
	var shape := SphereShape3D.new()
	shape.radius = _size(0.4, 1.2)
	return _body(shape, Vector3.UP * shape.radius * _size(-0.6, 1))


func _cylinder() -> Node3D:
	var shape := CylinderShape3D.new()
	shape.radius = _size(0.2, 1)
	shape.height = _size(0.2, 3)
	return _body(shape, Vector3.UP * shape.height / 2)


func _capsule() -> Node3D:
	var shape := CapsuleShape3D.new()
	shape.radius = _size(0.3, 0.6)
	shape.height = _size(1.3, 3)
	var body := _body(shape)
	body.rotation.x = _random.randf() * PI / 2
	return body


func _ramp() -> Node3D:
	var shape := ConvexPolygonShape3D.new()
	var rise := _size(0.5, 3)
	for x: float in [-0.8, 0.8]:
		var corners := [Vector3(x, 0, 1.2), Vector3(x, 0, -1.2), Vector3(x, rise, -1.2)]
		shape.points += PackedVector3Array(corners)
	return _body(shape)


func _trimesh() -> Node3D:
	var mesh := PrismMesh.new()
	mesh.size = Vector3(_size(1, 3), _size(0.3, 2), _size())
	return _body(mesh.create_trimesh_shape(), Vector3.UP * mesh.size.y / 2)


func _height_map() -> Node3D:
	var shape := HeightMapShape3D.new()
	shape.map_width = 4
	shape.map_depth = 4
	var heights := shape.map_data
	for inner: int in [5, 6, 9, 10]:
		heights[inner] = _size(0.1, 0.7)
	shape.map_data = heights
	return _body(shape, Vector3.DOWN * 0.01)


func _steps() -> Node3D:
	var body := StaticBody3D.new()
	var rise := _size(0.15, 1.1)
	for step in 3:
		var size := Vector3(1.4, rise * (step + 1), 0.8)
		_body(_cuboid(size), Vector3(0, size.y / 2, 0.8 - 0.8 * step), body)
	return body


func _shelf() -> Node3D:
	return _body(_cuboid(Vector3(_size(), 0.1, _size())), Vector3.UP * _size(0.6, 3.2))


func _csg_arch() -> Node3D:
	var arch := CSGBox3D.new()
	arch.use_collision = true
	arch.size = Vector3(3, 2 * _size(1.5, 2.6), 0.5)
	var hole := CSGBox3D.new()
	hole.operation = CSGShape3D.OPERATION_SUBTRACTION
	hole.size = Vector3(_size(0.5, 2), 2 * _size(1, 2.2), 1)
	arch.add_child(hole, true)
	return arch


func _csg_cone() -> Node3D:
	var cone := CSGCylinder3D.new()
	cone.use_collision = true
	cone.cone = true
	cone.radius = _size(0.5, 1.4)
	cone.height = _size(0.4, 2)
	cone.position.y = cone.height / 2
	return cone


func _csg_wedge() -> Node3D:
	var wedge := CSGPolygon3D.new()
	wedge.use_collision = true
	wedge.polygon = [Vector2(-1.2, 0), Vector2(1.2, _size(0.4, 3)), Vector2(1.2, 0)]
	return wedge


func _grid_map() -> Node3D:
	var map := GridMap.new()
	map.cell_size = Vector3.ONE
	map.mesh_library = MeshLibrary.new()
	map.mesh_library.create_item(0)
	map.mesh_library.set_item_name(0, "crate")
	map.mesh_library.set_item_mesh(0, BoxMesh.new())
	map.mesh_library.set_item_shapes(0, [BoxShape3D.new(), Transform3D()])
	for cell: Vector3i in [Vector3i(0, 0, 0), Vector3i(-1, 0, 0), Vector3i(-1, 1, 0)]:
		map.set_cell_item(cell, 0)
	return map


func _disabled() -> Node3D:
	var body := _box()
	body.get_child(0).disabled = true
	return body


func _area() -> Node3D:
	return _body(_cuboid(Vector3.ONE * 2), Vector3.UP, Area3D.new())
