"""Adds new subjects to a cohort store and analyses it again, every night. For Airflow 3.

Tried with `airflow dags test` on Airflow 3.1, but not under a scheduler.
Set the paths below and copy this file into the DAG folder. See docs/store.md, also for why each
night's result is a new test.
"""

from datetime import UTC, datetime, timedelta

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

# They reach the shell as variables, so no path is ever read as a command.
SETTINGS = {
    "NAPA": "/opt/napa/submit/napa",
    "ADD_CONF": "/study/add.conf",
    "RUN_CONF": "/study/run.conf",
    # The day of the DAG run, not of the attempt: a retry replaces its own results.
    "OUT": "/study/results/{{ dag_run.run_after.strftime('%Y-%m-%d') }}",
}

with DAG(
    dag_id="napa_nightly",
    schedule="30 2 * * *",
    start_date=datetime(2025, 1, 1, tzinfo=UTC),
    catchup=False,  # A store has no past to catch up on.
    max_active_runs=1,
    default_args={"retries": 2, "retry_delay": timedelta(minutes=10)},
):
    add = BashOperator(
        task_id="add",
        bash_command='"$NAPA" cohort add --config "$ADD_CONF"',
        env=SETTINGS,
        append_env=True,
    )
    run = BashOperator(
        task_id="run",
        bash_command='"$NAPA" run --config "$RUN_CONF" --out "$OUT" --overwrite',
        env=SETTINGS,
        append_env=True,
    )
    add >> run
