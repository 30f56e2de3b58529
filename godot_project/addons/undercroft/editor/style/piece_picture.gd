@tool
extends Button
## One piece of a style as it was understood. The room is on the side of the viewer.

const SIDE := 76
const BOX := Color(0.4, 0.85, 1.0)


## `piece` is an entry of the pieces in `RoomStyle._describe`.
func _init(piece: Dictionary) -> void:
	var side := roundi(SIDE * EditorInterface.get_editor_scale())
	custom_minimum_size = Vector2(side, side)
	toggle_mode = true
	tooltip_text = piece.get("error", "%s: %s" % [piece.list, piece.get("name")])
	auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	icon_alignment = HORIZONTAL_ALIGNMENT_CENTER
	if piece.has("error"):
		icon = EditorInterface.get_editor_theme().get_icon(&"StatusError", &"EditorIcons")
	else:
		var viewport := _viewport(piece.mesh, piece.box)
		viewport.size = Vector2i(side, side) * 2
		add_child(viewport)
		icon = viewport.get_texture()
		expand_icon = true
	for state: String in ["normal", "hover", "pressed", "hover_pressed", "focus"]:
		add_theme_color_override("icon_%s_color" % state, Color.WHITE)
	var caption := Label.new()
	caption.text = piece.list
	caption.add_theme_font_size_override(&"font_size", roundi(side / 7.0))
	caption.position.x = 3
	add_child(caption)


func _viewport(mesh: Mesh, box: AABB) -> SubViewport:
	var viewport := SubViewport.new()
	viewport.own_world_3d = true
	viewport.transparent_bg = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
	for shown: Mesh in [mesh, _outline(box)]:
		var instance := MeshInstance3D.new()
		instance.mesh = shown
		viewport.add_child(instance)
	var whole := box.merge(mesh.get_aabb()) if mesh else box
	var reach := whole.size.length()
	var camera := Camera3D.new()
	camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	camera.size = reach * 1.05
	camera.far = reach * 3.0
	camera.basis = Basis.from_euler(Vector3(-0.45, 0.5, 0.0))
	camera.position = whole.get_center() + camera.basis.z * reach
	camera.environment = Environment.new()
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color.GRAY
	viewport.add_child(camera)
	var light := DirectionalLight3D.new()
	light.rotation = Vector3(-0.8, 0.3, 0.0)
	viewport.add_child(light)
	return viewport


## The edges of the part that tiles.
func _outline(box: AABB) -> Mesh:
	var material := StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.albedo_color = BOX
	material.no_depth_test = true
	var lines := ImmediateMesh.new()
	lines.surface_begin(Mesh.PRIMITIVE_LINES, material)
	for corner: int in 8:
		for bit: int in [1, 2, 4]:
			if not corner & bit:
				lines.surface_add_vertex(box.get_endpoint(corner))
				lines.surface_add_vertex(box.get_endpoint(corner | bit))
	lines.surface_end()
	return lines
