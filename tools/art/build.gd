extends SceneTree
## Writes the starter kit's meshes and scenes, and the block-wall test kit. See
## docs/reference/starter-kit.md for the command.

const Sculpt := preload("sculpt.gd")
const Masonry := preload("masonry.gd")
const Props := preload("props.gd")
const Figures := preload("figures.gd")
const Doors := preload("doors.gd")
const RoomScene := preload("room_scene.gd")
const RoomPainter := preload("room_painter.gd")
const PlainData := preload("plain_data.gd")
const BlockKit := preload("block_kit.gd")

const STARTER := "res://addons/undercroft/starter/"
const DEMO_MESHES := "res://demo/meshes/"
## An item's id is its place here, and users' rooms store ids: add new items at the end.
const ITEMS := (
	"floor_stone floor_carpet stairs wall wall_upper wall_hanging wall_sealed door_arch block"
	+ " pillar pillar_tall pillar_corner pillar_corner_upper decor_ceiling decor_railing"
	+ " decor_torch decor_banner decor_barrels decor_crates decor_shelves decor_tomb"
	+ " decor_statue decor_crystals decor_bones decor_rubble decor_runes decor_chandelier"
)
const SPAWNS := "enemy treasure trap start goal key lock boss breakable_wall"
## The further scenes of the starter's spawn table.
const ENTRIES := "spider archer sentry charger knight ogre great_spikes hoard"
const BARRIERS: Array[String] = ["lock", "breakable_wall"]
## For each kind of door, where its trigger begins and ends along Z.
const TRIGGERS: Dictionary[String, Vector2] = {
	"one_way": Vector2(0.2, 2.2), "shortcut": Vector2(0.5, 1.6), "secret": Vector2(-0.45, 0.45)
}
const DEMO_FIGURES := "sword chest chest_lid gold_heaps trap_plate trap_spikes portcullis"


func _initialize() -> void:
	if DisplayServer.get_name() == "headless":
		printerr("The palette's pictures need a display. Run this without --headless.")
		quit(1)
		return
	var here := (get_script() as Script).resource_path.get_base_dir()
	for folder: String in [STARTER + "materials", STARTER + "meshes", DEMO_MESHES]:
		DirAccess.make_dir_recursive_absolute(folder)
	_write_materials()
	var library := await _write_library()
	var spawns := {}
	for kind in SPAWNS.split(" "):
		spawns[kind] = _write_spawn(kind)
	var doors := {}
	for kind in TRIGGERS:
		doors[kind] = _write_door(kind)
	_write_ladder()
	for entry in ENTRIES.split(" "):
		_write_spawn(entry)
	for figure in DEMO_FIGURES.split(" "):
		_save(_sculpt(figure).mesh(), DEMO_MESHES + figure + ".res")

	var repository := here.path_join("../..").simplify_path()
	var plain := repository.path_join("rust/core/tests/kits/%s.json")
	var rooms: Dictionary[String, RoomScene] = {}
	var plans := _read_plans(here.path_join("rooms.cfg"))
	for title in plans:
		var path := STARTER + "rooms/%s.tscn" % title
		rooms[path] = RoomPainter.new(library, plans[title]).scene
		rooms[path].save(path)
	RoomScene.save_kit(STARTER + "starter_kit.tres", rooms.keys(), spawns, doors)
	PlainData.write(plain % "starter", rooms)

	var folder := repository.path_join("tests/kits/block")
	var blocks := BlockKit.write_library(folder)
	rooms.clear()
	plans = _read_plans(here.path_join("block_rooms.cfg"))
	for title in plans:
		var room := BlockKit.paint(blocks, plans[title])
		room.save(folder.path_join(title + ".tscn"))
		rooms[BlockKit.FOLDER + title + ".tscn"] = room
	RoomScene.save_kit(folder.path_join("block_kit.tres"), rooms.keys(), {})
	PlainData.write(plain % "block", rooms)
	quit()


func _read_plans(path: String) -> Dictionary[String, Dictionary]:
	var file := ConfigFile.new()
	file.load(path)
	var plans: Dictionary[String, Dictionary] = {}
	for title in file.get_sections():
		plans[title] = {}
		for key in file.get_section_keys(title):
			plans[title][key] = file.get_value(title, key)
	return plans


func _sculpt(title: String) -> Sculpt:
	var sculpt := Sculpt.new()
	for source: Script in [Masonry, Props, Figures, Doors]:
		if source.has_method(title):
			source.call(title, sculpt)
	return sculpt


func _save(resource: Resource, path: String) -> void:
	ResourceSaver.save(resource, path, ResourceSaver.FLAG_COMPRESS)
	resource.take_over_path(path)


func _write_materials() -> void:
	for title: String in ["brick", "flagstone"]:
		var albedo := {"albedo_texture": load(STARTER + "textures/%s.png" % title)}
		var normal: Texture2D = load(STARTER + "textures/%s_normal.png" % title)
		_material(title, albedo.merged({"normal_enabled": true, "normal_texture": normal}))
		_material(
			title + "_glow", albedo.merged(_additive()).merged({"albedo_color": Color.WHITE * 1.4})
		)
	_material("plain", {"albedo_texture": load(STARTER + "textures/grain.png")})
	_material("flat", {})
	_material("shadow", _additive().merged({"blend_mode": BaseMaterial3D.BLEND_MODE_MUL}, true))
	_material("flame", {"shading_mode": BaseMaterial3D.SHADING_MODE_UNSHADED})
	_material("halo", _additive().merged({"cull_mode": BaseMaterial3D.CULL_DISABLED}))


func _additive() -> Dictionary:
	return {
		"shading_mode": BaseMaterial3D.SHADING_MODE_UNSHADED,
		"blend_mode": BaseMaterial3D.BLEND_MODE_ADD,
		"disable_fog": true,
	}


func _material(title: String, properties: Dictionary) -> void:
	var material := StandardMaterial3D.new()
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	material.roughness = 0.85
	for property: String in properties:
		material.set(property, properties[property])
	material.albedo_color.a = 1.0
	_save(material, Sculpt.MATERIALS % title)


func _write_library() -> MeshLibrary:
	var library := MeshLibrary.new()
	for title in ITEMS.split(" "):
		var id := library.get_last_unused_item_id()
		var sculpt := _sculpt(title)
		library.create_item(id)
		library.set_item_name(id, title)
		library.set_item_mesh(id, sculpt.mesh())
		library.set_item_shapes(id, sculpt.shapes)
		library.set_item_preview(id, await _preview(library.get_item_mesh(id), title))
		if title == "decor_ceiling":
			library.set_item_mesh_cast_shadow(id, RenderingServer.SHADOW_CASTING_SETTING_OFF)
	_save(library, STARTER + "dungeon.meshlib")
	return library


## The picture of an item in the GridMap editor's palette.
func _preview(mesh: Mesh, title: String) -> Texture2D:
	var viewport := SubViewport.new()
	viewport.size = Vector2i(192, 192)
	viewport.own_world_3d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var model := MeshInstance3D.new()
	model.mesh = mesh
	var camera := Camera3D.new()
	camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	camera.size = mesh.get_aabb().size.length() * 0.9
	camera.rotation = Vector3(0.7 if title == "decor_ceiling" else -0.5, 0.5, 0)
	camera.position = mesh.get_aabb().get_center() + camera.basis.z * 10.0
	camera.add_child(DirectionalLight3D.new())
	viewport.add_child(model)
	viewport.add_child(camera)
	root.add_child(viewport)
	await process_frame
	await RenderingServer.frame_post_draw
	var image := viewport.get_texture().get_image()
	viewport.free()
	image.resize(64, 64, Image.INTERPOLATE_LANCZOS)
	return ImageTexture.create_from_image(image)


func _write_spawn(kind: String) -> String:
	var mesh := STARTER + "meshes/%s.res" % kind
	_save(_sculpt(kind).mesh(), mesh)
	var text := "[gd_scene format=3]\n\n" + RoomScene.resource("ArrayMesh", mesh, "mesh") + "\n"
	var look := {"mesh": &'ExtResource("mesh")'}
	if kind in BARRIERS:
		var shape := {
			"transform": Transform3D(Basis.IDENTITY, Vector3(0, 2, Figures.ARCH)),
			"shape": &'SubResource("shape")',
		}
		text += '[sub_resource type="BoxShape3D" id="shape"]\nsize = Vector3(3, 4, 0.3)\n\n'
		var fit := {"metadata/opening": &"AABB(-1, 0, 1.2, 2, 2.9, 0.3)"}
		text += RoomScene.node(kind.to_pascal_case(), "StaticBody3D", fit, false) + "\n"
		text += RoomScene.node("Mesh", "MeshInstance3D", look) + "\n"
		text += RoomScene.node("Shape", "CollisionShape3D", shape)
	else:
		text += RoomScene.node(kind.to_pascal_case(), "MeshInstance3D", look, false)
	var path := STARTER + "spawns/%s.tscn" % kind
	RoomScene.write(path, text)
	return path


func _write_door(kind: String) -> String:
	var mesh := STARTER + "meshes/%s.res" % kind
	_save(_sculpt(kind).mesh(), mesh)
	var reach := TRIGGERS[kind]
	var text := "[gd_scene format=3]\n\n" + RoomScene.resource("ArrayMesh", mesh, "mesh")
	text += RoomScene.resource("Script", STARTER + "doors/door.gd", "script") + "\n"
	text += _box("leaf", Vector3(3, 4, 0.56 if kind == "secret" else 0.2))
	text += _box("trigger", Vector3(2, 2, reach.y - reach.x))
	var body := {"script": &'ExtResource("script")', "shuts_again": kind == "one_way"}
	text += RoomScene.node(kind.to_pascal_case(), "StaticBody3D", body, false) + "\n"
	text += RoomScene.node("Leaf", "MeshInstance3D", {"mesh": &'ExtResource("mesh")'}) + "\n"
	text += _shape("leaf", Vector3(0, 2, 0), ".")
	text += RoomScene.node("Trigger", "Area3D", {"collision_layer": 0, "collision_mask": 0xFFFFFFFF})
	text += "\n" + _shape("trigger", Vector3(0, 1, (reach.x + reach.y) / 2.0), "Trigger")
	var path := STARTER + "doors/%s.tscn" % kind
	RoomScene.write(path, text.trim_suffix("\n"))
	return path


## A game knows that its player is at a ladder by this area, which is in the group "ladders".
func _write_ladder() -> void:
	var mesh := STARTER + "meshes/ladder.res"
	_save(_sculpt("ladder").mesh(), mesh)
	var text := "[gd_scene format=3]\n\n" + RoomScene.resource("ArrayMesh", mesh, "mesh") + "\n"
	text += _box("reach", Vector3(1.6, 4.2, 0.5))
	text += '[node name="Ladder" type="Area3D" groups=["ladders"]]\n'
	text += "collision_layer = 0\ncollision_mask = 4294967295\n\n"
	text += RoomScene.node("Mesh", "MeshInstance3D", {"mesh": &'ExtResource("mesh")'}) + "\n"
	text += _shape("reach", Vector3(0, 2.1, -1.25), ".")
	RoomScene.write(STARTER + "ladder.tscn", text.trim_suffix("\n"))


func _box(id: String, size: Vector3) -> String:
	return '[sub_resource type="BoxShape3D" id="%s"]\nsize = %s\n\n' % [id, var_to_str(size)]


func _shape(id: String, at: Vector3, parent: String) -> String:
	var properties := {
		"transform": Transform3D(Basis.IDENTITY, at), "shape": StringName('SubResource("%s")' % id)
	}
	var text := RoomScene.node("Shape", "CollisionShape3D", properties)
	return text.replace('parent="."', 'parent="%s"' % parent) + "\n"
