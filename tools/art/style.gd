extends SceneTree
## Writes the starter style, and a scene for each of its pieces. See docs/reference/starter-kit.md
## for the command.

const STARTER := "res://addons/undercroft/starter/"
## For each list, its pieces, and the items of the library that each is made of.
const PIECES: Dictionary[String, Dictionary] = {
	"floors": {"floor": ["floor_stone"]},
	"walls":
	{
		"wall": ["wall"],
		"wall_torch": ["wall", "decor_torch"],
		"wall_banner": ["wall", "decor_banner"],
	},
	"doorways": {"doorway": ["door_arch"]},
	"stairs": {"stairs": ["stairs"]},
	"pillars": {"pillar": ["pillar"]},
	"railings": {"railing": ["decor_railing"]},
	"ceilings": {"ceiling": ["decor_ceiling"]},
}
const HEAD := """[gd_scene format=3]

[ext_resource type="MeshLibrary" path="%sdungeon.meshlib" id="library"]

[node name="%s" type="Node3D"]
"""
const ITEM := """
[node name="%s" type="GridMap" parent="."]
transform = Transform3D(1, 0, 0, 0, 1, 0, 0, 0, 1, -1.5, 0, -1.5)
mesh_library = ExtResource("library")
cell_size = Vector3(3, 2, 3)
cell_center_y = false
data = {
"cells": PackedInt32Array(0, 0, %d)
}
"""


func _initialize() -> void:
	DirAccess.make_dir_recursive_absolute(STARTER + "pieces")
	var library: MeshLibrary = load(STARTER + "dungeon.meshlib")
	var path := STARTER + "style.tres"
	var style: RoomStyle = load(path) if FileAccess.file_exists(path) else RoomStyle.new()
	for list in PIECES:
		var scenes: Array[PackedScene] = []
		for title: String in PIECES[list]:
			scenes.append(_write_piece(title, PIECES[list][title], library))
		style.set(list, scenes)
	ResourceSaver.save(style, path)
	quit()


func _write_piece(title: String, items: Array, library: MeshLibrary) -> PackedScene:
	var text := HEAD % [STARTER, title.to_pascal_case()]
	for item: String in items:
		text += ITEM % [item.to_pascal_case(), library.find_item_by_name(item)]
	var path := STARTER + "pieces/%s.tscn" % title
	var file := FileAccess.open(path, FileAccess.WRITE)
	file.store_string(text)
	file.close()
	return ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_REPLACE)
