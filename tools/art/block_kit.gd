extends RefCounted
## Writes the test kit that is unlike the starter kit: one layer of solid blocks, walked on top of
## other blocks, with doorways off centre and cells of another size and centring.

const RoomScene := preload("room_scene.gd")

const FOLDER := "res://tests/kits/block/"
const CELL := Vector3(2, 1.5, 2)
const GRID := {"cell_size": CELL, "cell_center_x": false, "cell_center_z": false}
const DOORS := "NWSE"


static func write_library(on_disk: String) -> MeshLibrary:
	var library := MeshLibrary.new()
	var colours := {"block_rock": Color(0.45, 0.42, 0.5), "block_earth": Color(0.6, 0.5, 0.36)}
	for title: String in colours:
		var id := library.get_last_unused_item_id()
		var material := StandardMaterial3D.new()
		material.albedo_color = colours[title]
		var mesh := BoxMesh.new()
		mesh.size = CELL
		mesh.material = material
		var shape := BoxShape3D.new()
		shape.size = CELL
		library.create_item(id)
		library.set_item_name(id, title)
		library.set_item_mesh(id, mesh)
		library.set_item_shapes(id, [shape, Transform3D.IDENTITY])
	DirAccess.make_dir_recursive_absolute(on_disk)
	ResourceSaver.save(library, on_disk.path_join("blocks.tres"))
	library.resource_path = FOLDER + "blocks.tres"
	return library


static func paint(library: MeshLibrary, settings: Dictionary) -> RoomScene:
	var rows := str(settings.plan).strip_edges().split("\n")
	settings.erase("plan")
	var scene := RoomScene.new(library, GRID, ["Blocks"], settings)
	for z in rows.size():
		for x in rows[z].length():
			var letter := rows[z][x]
			if letter == "-":
				continue
			scene.put(["Blocks"], Vector3i(x, -1, z), "block_earth")
			for y in 2 if letter == "#" else 0:
				scene.put(["Blocks"], Vector3i(x, y, z), "block_rock")
			var side := DOORS.findn(letter)
			if side >= 0:
				var marker := {"is_entrance": letter != DOORS[side], "size": Vector3i(1, 2, 1)}
				var at := Vector3(x, 0.5, z) * CELL
				scene.add_marker(Vector3i(x, 0, z), at, side, marker)
	return scene
