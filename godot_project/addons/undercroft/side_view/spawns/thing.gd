@tool
extends Area2D
## The base of the starter spawns. It has an animated picture, and is an area on physics layer 2
## that the player can detect.

const FRAMES_PER_SECOND := 7.0

## The same picture at twice the size, for a spawn that is taller than [member small_height].
@export var large_texture: Texture2D
@export var small_height := 16.0
@export var large := false

var spawn: SideSpawn:
	set(value):
		spawn = value
		large = large_texture != null and spawn.size.y > small_height

var _age := 0.0

@onready var _sprite: Sprite2D = $Sprite


func _ready() -> void:
	if large and _sprite.texture != large_texture:
		var shape: CollisionShape2D = $Shape
		_sprite.texture = large_texture
		_sprite.position *= 2.0
		shape.position *= 2.0
		shape.scale *= 2.0
	set_process(_sprite.hframes > 1 and not Engine.is_editor_hint())
	if Engine.is_editor_hint():
		set_physics_process(false)


func _process(delta: float) -> void:
	_age += delta
	_sprite.frame = int(_age * FRAMES_PER_SECOND) % _sprite.hframes
