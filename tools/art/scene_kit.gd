extends SceneTree
## Writes the scene kit and its example scene. See docs/reference/starter-kit.md for the command.

const Pieces := preload("scene_kit/pieces.gd")
const Rooms := preload("scene_kit/rooms.gd")
const SceneText := preload("scene_kit/scene_text.gd")
const Surfaces := preload("scene_kit/surfaces.gd")

const SPAWNS := "boss breakable_wall enemy goal key lock start trap treasure"


func _initialize() -> void:
	Surfaces.new().write()
	Pieces.new().write()
	Rooms.new().write()
	var scene := SceneText.new("Example", "Node3D")
	_add_generator(scene)
	_add_daylight(scene)
	var camera := {
		"script": scene.external("Script", "example_camera.gd"),
		"fov": 45.0,
		"near": 0.5,
	}
	scene.add("Camera", "Camera3D", camera)
	scene.save("example.tscn")
	quit()


func _add_generator(scene: SceneText) -> void:
	var rooms := PackedStringArray()
	for title in Rooms.TITLES.split(" "):
		rooms.append(scene.external("PackedScene", "rooms/%s.tscn" % title))
	var spawns := PackedStringArray()
	for kind in SPAWNS.split(" "):
		var spawn := scene.external("PackedScene", "../starter/spawns/%s.tscn" % kind)
		spawns.append('"%s": %s' % [kind, spawn])
	var stages := {
		"MissionGrammar": {"grammar": scene.external("JSON", "../grammars/isaac.json")},
		"SpaceBuilder": {"rooms": StringName("Array[PackedScene]([%s])" % ", ".join(rooms))},
		"RoomEvolver": {"spawn_scenes": StringName("{\n%s\n}" % ",\n".join(spawns))},
	}
	scene.add("Generator", "UndercroftGenerator")
	for stage: String in stages:
		scene.add("Generator/" + stage, stage, stages[stage])


func _add_daylight(scene: SceneText) -> void:
	var colours := {
		"sky_top_color": Color(0.24, 0.45, 0.74),
		"sky_horizon_color": Color(0.9, 0.78, 0.64),
		"ground_bottom_color": Color(0.2, 0.15, 0.13),
		"ground_horizon_color": Color(0.9, 0.78, 0.64),
	}
	var sky := {"sky_material": scene.internal("ProceduralSkyMaterial", colours)}
	var environment := {
		"background_mode": Environment.BG_SKY,
		"sky": scene.internal("Sky", sky),
		"ambient_light_source": Environment.AMBIENT_SOURCE_COLOR,
		"ambient_light_color": Color(0.66, 0.7, 0.88),
		"ambient_light_energy": 0.5,
	}
	scene.add(
		"Sky", "WorldEnvironment", {"environment": scene.internal("Environment", environment)}
	)
	var sun := {
		"transform": Transform3D(Basis.from_euler(Vector3(-0.9, 0.6, 0)), Vector3(0, 20, 0)),
		"light_color": Color(1, 0.93, 0.8),
		"light_energy": 0.3,
		"shadow_enabled": true,
		"directional_shadow_max_distance": 300.0,
	}
	scene.add("Sun", "DirectionalLight3D", sun)
