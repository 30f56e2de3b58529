@tool
extends RefCounted
## Art packs as they are downloaded, made of boxes: no collision, and any origin, axis and scale.


## A model of one mesh for each list of boxes. `lie` is how it lies in its scene.
static func model(title: String, parts: Array, lie := Transform3D.IDENTITY) -> PackedScene:
	var root := Node3D.new()
	root.name = title
	for boxes: Array in parts:
		var tool := SurfaceTool.new()
		for box: AABB in boxes:
			var cube := BoxMesh.new()
			cube.size = box.size
			tool.append_from(cube, 0, Transform3D(Basis.IDENTITY, box.get_center()))
		var instance := MeshInstance3D.new()
		instance.mesh = tool.commit()
		instance.transform = lie
		root.add_child(instance, true)
	return packed(root)


## Packs and frees a node.
static func packed(root: Node) -> PackedScene:
	for node in root.find_children("*", "", true, false):
		node.owner = root
	var scene := PackedScene.new()
	scene.pack(root)
	root.free()
	return scene


static func floor_of(side: float) -> PackedScene:
	return model("Floor", [[AABB(Vector3.ZERO, Vector3(side, 0.2, side))]])


## It runs along Z, and has its origin at one end.
static func wall_of(width: float, height: float) -> PackedScene:
	return model("Wall", [[AABB(Vector3.ZERO, Vector3(0.4, height, width))]])


## A square wall with a door of half its width, which is a second mesh.
static func doorway_of(side: float) -> PackedScene:
	var box := func(x: float, y: float, width: float, height: float, depth: float) -> AABB:
		var size := Vector3(width * side, height * side, depth)
		return AABB(Vector3(x * side, y * side, -depth / 2), size)
	var frame := [
		box.call(0, 0, 0.25, 1, 0.4),
		box.call(0.75, 0, 0.25, 1, 0.4),
		box.call(0.25, 0.7, 0.5, 0.3, 0.4),
	]
	return model("Doorway", [frame, [box.call(0.25, 0, 0.5, 0.7, 0.1)]])


## Only a floor and a wall, of which two rows reach a door's height.
static func bare() -> RoomStyle:
	var style := RoomStyle.new()
	style.floors = [floor_of(2)]
	style.walls = [wall_of(2, 1.5)]
	return style


## Every list is filled. The stairs are in centimetres, have high steps, and climb along X.
static func full() -> RoomStyle:
	var style := RoomStyle.new()
	style.floors = [floor_of(8), floor_of(2)]
	style.walls = [wall_of(4, 4), wall_of(2, 4)]
	style.doorways = [doorway_of(4)]
	var arms := [AABB(Vector3.ZERO, Vector3(2, 4, 0.4)), AABB(Vector3.ZERO, Vector3(0.4, 4, 2))]
	style.corners = [model("Corner", [arms])]
	var steps := range(8).map(
		func(step): return AABB(Vector3(step, 0, 0) / 200, Vector3(1, step + 1, 10) / 200)
	)
	style.stairs = [model("Stairs", [steps], Transform3D.IDENTITY.scaled(Vector3.ONE * 100))]
	style.pillars = [model("Pillar", [[AABB(Vector3(3, -2, 3), Vector3(1, 4, 1))]])]
	style.railings = [model("Railing", [[AABB(Vector3.ZERO, Vector3(4, 1, 0.2))]])]
	style.ceilings = [floor_of(4)]
	return style


## Saves the first piece of each list in a new folder, under names that say nothing, with a prop.
static func write(style: RoomStyle, folder: String) -> void:
	DirAccess.make_dir_recursive_absolute(folder)
	var crate := model("Crate", [[AABB(Vector3.ZERO, Vector3.ONE)]])
	var scenes := [crate, style.doorways[0], style.stairs[0], style.walls[0], style.ceilings[0]]
	for number in scenes.size():
		ResourceSaver.save(scenes[number], folder.path_join("%03d.tscn" % number))
