-- One script for H2 and PostgreSQL.

create table job (
    id               uuid primary key,
    owner            varchar(100) not null,
    idempotency_key  varchar(255),
    fingerprint      varchar(64),
    name             varchar(500),
    -- No foreign key: a job outlives its parent.
    parent_id        uuid,
    method           varchar(32) not null,
    agent_count      integer not null,
    total            double precision not null,
    tolerance        double precision not null,
    status           varchar(16) not null,
    stop_reason      varchar(32),
    warnings         varchar(1000000) not null,
    created_at       timestamp with time zone not null,
    started_at       timestamp with time zone,
    finished_at      timestamp with time zone,
    solve_seconds    double precision not null,
    read_bytes       bigint not null,
    solve_bytes      bigint not null,
    last_sequence    bigint not null,
    lease            bigint not null,
    interruptions    integer not null,
    cancel_requested boolean not null
);
create unique index job_by_key on job (idempotency_key, owner);
create index job_by_owner on job (owner, id desc);
create index job_by_status on job (status);
create index job_by_end on job (finished_at);

create table job_request (
    job_id  uuid primary key references job (id) on delete cascade,
    content bytea not null
);

create table paused_run (
    job_id        uuid primary key references job (id) on delete cascade,
    last_sequence bigint not null,
    content       bytea not null
);

create table snapshot (
    job_id          uuid not null references job (id) on delete cascade,
    sequence        bigint not null,
    iteration       bigint not null,
    cost            double precision not null,
    lower_bound     double precision not null,
    price           double precision not null,
    gap             double precision not null,
    residual        double precision,
    bound_violation double precision,
    primary key (job_id, sequence)
);

create table snapshot_vectors (
    job_id     uuid not null,
    sequence   bigint not null,
    allocation bytea not null,
    state      bytea,
    primary key (job_id, sequence),
    foreign key (job_id, sequence) references snapshot (job_id, sequence) on delete cascade
);

-- The table that db-scheduler expects.
create table scheduled_tasks (
    task_name            varchar(100) not null,
    task_instance        varchar(100) not null,
    task_data            bytea,
    execution_time       timestamp with time zone not null,
    picked               boolean not null,
    picked_by            varchar(100),
    last_success         timestamp with time zone,
    last_failure         timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat       timestamp with time zone,
    version              bigint not null,
    priority             smallint,
    primary key (task_name, task_instance)
);
create index scheduled_tasks_by_time on scheduled_tasks (execution_time);
