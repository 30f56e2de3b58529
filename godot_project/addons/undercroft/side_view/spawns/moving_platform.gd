@tool
extends AnimatableBody2D
## A one-way platform that moves between two stops, and waits at each.

## The offset to its other stop, in pixels.
@export var travel := Vector2.ZERO
## Its width, in pixels.
@export var width := 48.0
@export var travel_seconds := 2.0
@export var wait_seconds := 2.0

var spawn: SideSpawn:
	set(value):
		spawn = value
		travel = spawn.travel
		width = spawn.size.x

var _age := 0.0

@onready var _home := position


func _ready() -> void:
	var sprite: Sprite2D = $Sprite
	var shape: CollisionShape2D = $Shape
	sprite.scale.x = width / sprite.texture.get_width()
	shape.scale.x = sprite.scale.x
	set_physics_process(not Engine.is_editor_hint())


func _physics_process(delta: float) -> void:
	_age += delta
	position = _home + travel * progress_in(0.0)


## Returns where it will be after some seconds: 0 is its first stop, and 1 is the other.
func progress_in(seconds: float) -> float:
	var leg := travel_seconds + wait_seconds
	var along := pingpong(_age + seconds, leg) - wait_seconds / 2.0
	return smoothstep(0.0, travel_seconds, along)
